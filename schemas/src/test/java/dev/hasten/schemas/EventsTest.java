package dev.hasten.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventsTest {
    private static final String STARTED =
            "{\"time\":\"2026-03-02T08:00:00Z\",\"order\":\"A\",\"type\":\"started\",\"activity\":\"x\"}";
    private static final Instant NOON = Instant.parse("2026-03-02T12:00:00.250Z");
    private static final Event OPENED = Event.of(NOON, "Bestellung ß 1", EventType.OPENED)
            .with("model", "m")
            .with("due", NOON)
            .with("labels", Map.of("b", "2", "a", "1"))
            .with("planned", Map.of("x", "199m"))
            .with("orderType", "t")
            .build();

    private final List<Event> events = new ArrayList<>();
    private final List<Rejection> rejections = new ArrayList<>();
    private final Events reader = new Events(null, EventSink.of((event, origin) -> events.add(event), rejections::add));

    private void read(String text) throws IOException {
        reader.readJson(new ByteArrayInputStream(text.replace("$", STARTED).getBytes(UTF_8)), "log");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "$\n$\n",
                "$\r\n\r\n$",
                "$\r$",
                "[$,$]",
                "[\n  $,\n  $\n]\n",
                "$ $",
                "\uFEFF$\n\uFEFF$",
                "[$]\n[$]"
            })
    void readsEveryLayoutOfJson(String text) throws IOException {
        read(text);
        assertThat(rejections).isEmpty();
        assertThat(events).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{\"time\":\"2026",
                "{\"time\":",
                "{\"labels\":{\"a\":1}",
                "oops",
                "42",
                "[warning] disk full",
                "{]}",
                "{\"a\":1,\"a\":2}",
                "}"
            })
    void aBadLineCostsOnlyItself(String bad) throws IOException {
        read("$\n" + bad + "\n$\n");
        assertThat(events).hasSize(2);
        assertThat(rejections)
                .isNotEmpty()
                .allSatisfy(rejection -> assertThat(rejection.origin()).isEqualTo("log:2"));
    }

    @Test
    @Timeout(60)
    void noRecordCrashesOrStallsTheReader() {
        List<byte[]> records = new ArrayList<>();
        Stream.of(
                        "{\"x\":1e99999999999}",
                        STARTED.replace("\"started\"", "\"progress\",\"percent\":\"" + "1".repeat(60_000) + "x\""),
                        "{}" + "\uFEFF".repeat(50_000))
                .forEach(text -> records.add(text.getBytes(UTF_8)));
        records.add(ByteBuffer.allocate(16)
                .put(Avro.encode(OPENED), 0, 10)
                .put(HexFormat.of().parseHex("0280d0acf30e"))
                .array());
        records.forEach(record -> reader.readMessage(record, "topic"));
        assertThat(rejections).hasSameSizeAs(records);
        reader.readMessage("{}".repeat(200_000).getBytes(UTF_8), "topic");
        assertThat(rejections)
                .hasSize(records.size() + 100_001)
                .last()
                .satisfies(last -> assertThat(last.reason()).contains("100,000"));
    }

    @Test
    void anArrayThatIsCutShortIsReported() throws IOException {
        read("[$,\n$,");
        assertThat(events).hasSize(2);
        assertThat(rejections)
                .singleElement()
                .satisfies(rejection -> assertThat(rejection.reason()).contains("never ends"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-02T08:00:00+00:00",
                "2026-03-02T10:00:00.000+02:00",
                "2026-03-02 03:00-0500",
                "1772438400",
                "1772438400000"
            })
    void theSameInstantIsTheSameEvent(String time) throws IOException {
        read("$" + STARTED.replace("2026-03-02T08:00:00Z", time));
        assertThat(events.get(1)).isEqualTo(events.get(0));
    }

    @Test
    void idsWrittenAsNumbersKeepTheirDigits() throws IOException {
        read(STARTED.replace("\"A\"", "1.10").replace("{", "{\"id\":7,\"unknown\":[1,{}],"));
        assertThat(events).extracting(Event::order, Event::id).containsExactly(tuple("1.10", "7"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "started" | "strated" | Did you mean `started`?
            08:00:00Z | 08:00:00 | --zone
            03-02 | 02-30 | is not a time
            "order":"A" | "order":" " | `order` is missing
            "order":"A" | "order":["A"] | Give it one value
            "A" | "\\ud800" | half of a Unicode character
            "started" | "progress" | needs `percent`
            "started" | "progress","done":3 | Add `of`
            "started" | "progress","done":3,"of":0 | `of` is zero
            "started" | "progress","percent":-1 | below zero
            "started" | "progress","percent":"NaN" | not a number
            "started" | "progress","percent":1e999 | not a number
            "started" | "opened" | `model` is missing
            "started" | "changed","planned":{"x":"5"} | is not a duration
            "started" | "changed","labels":"red" | must be an object
            """)
    void aWrongFieldIsNamedWithItsRemedy(String right, String wrong, String message) throws IOException {
        String text = STARTED.replace(right, wrong);
        read(text);
        assertThat(events).isEmpty();
        assertThat(rejections.get(0).reason()).contains(message);
        assertThat(Base64.getDecoder().decode(rejections.get(0).bytes()))
                .asString(UTF_8)
                .isEqualTo(text);
    }

    @Test
    void theLimitsAreNamed() throws IOException {
        read(STARTED.replace("\"x\"", '"' + "x".repeat(3 << 20) + '"') + "\n{\"a\":" + "[".repeat(65) + "]".repeat(65)
                + "}\n$");
        assertThat(events).hasSize(1);
        assertThat(rejections.get(0).reason()).contains("64 KiB");
        assertThat(rejections.get(1).reason()).contains("limit of 64");
        assertThat(Json.bytes(rejections.get(0)).length).isLessThan(1 << 20);
    }

    @ParameterizedTest
    @EnumSource
    void anEventComesBackFromEitherFormat(Format format) {
        Event reading = Event.of(NOON, "A", EventType.REWORKED)
                .with("activity", "x")
                .with("done", 0.1)
                .with("of", 22)
                .with("pool", "p")
                .build();
        reader.readMessage(format.encode(OPENED), "topic");
        reader.readMessage(format.encode(reading), "topic");
        assertThat(events).containsExactly(OPENED, reading);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "00000000070102", "c301ffffffffffffffff02", "c301", "5b5d", "6e756c6c", "4f626a01ff"})
    void aRecordThatIsNoEventIsRejectedOnce(String hex) {
        reader.readMessage(HexFormat.of().parseHex(hex), "topic-0@7");
        assertThat(events).isEmpty();
        assertThat(rejections)
                .singleElement()
                .satisfies(rejection -> assertThat(rejection.origin()).startsWith("topic-0@7"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "deflate", "bzip2", "snappy", "zstandard"})
    void aContainerIsReadWholeOrReportedAsCutShort(String codec) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (DataFileWriter<GenericRecord> writer = new DataFileWriter<GenericRecord>(new GenericDatumWriter<>())) {
            writer.setCodec(CodecFactory.fromString(codec)).create(Avro.schema(Event.class), file);
            writer.append(Avro.generic(OPENED));
            writer.sync();
            writer.append(Avro.generic(OPENED.withId("2")));
        }
        byte[] bytes = file.toByteArray();
        reader.readAvro(new BufferedInputStream(new ByteArrayInputStream(bytes)), "log");
        assertThat(events).containsExactly(OPENED, OPENED.withId("2"));
        assertThat(rejections).isEmpty();
        for (int missing = 1; missing < 60; missing++) {
            reader.readAvro(new BufferedInputStream(new ByteArrayInputStream(bytes, 0, bytes.length - missing)), "log");
            assertThat(rejections).hasSize(missing);
        }
    }

    @Test
    void singleObjectsCanLieBackToBack() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.write(Avro.encode(OPENED));
        file.write(Avro.encode(OPENED.withId("2")));
        reader.readAvro(new BufferedInputStream(new ByteArrayInputStream(file.toByteArray())), "log");
        assertThat(events).containsExactly(OPENED, OPENED.withId("2"));
    }

    @Test
    void aContainerMayHaveASchemaOfItsOwn() throws IOException {
        Schema schema = new Schema.Parser().parse("""
                {"type": "record", "name": "Scan", "fields": [
                  {"name": "time", "type": {"type": "long", "logicalType": "timestamp-micros"}},
                  {"name": "order", "type": "int"}, {"name": "type", "type": "string"}]}""");
        GenericRecord scan = new GenericData.Record(schema);
        scan.put("time", NOON.toEpochMilli() * 1000);
        scan.put("order", 17);
        scan.put("type", "cancelled");
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (DataFileWriter<GenericRecord> writer =
                new DataFileWriter<GenericRecord>(new GenericDatumWriter<>()).create(schema, file)) {
            writer.append(scan);
        }
        reader.readMessage(file.toByteArray(), "topic");
        assertThat(events)
                .containsExactly(Event.of(NOON, "17", EventType.CANCELLED).build());
    }
}
