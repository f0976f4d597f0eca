package dev.hasten.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hasten.ingest.mapping.Mapping;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Rejection;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogsTest {
    private static final String CSV = """
            id,time,order,type,activity,percent,model,labels.customer,planned.cut,note
            1.0,2026-03-02T08:00:00Z,Köln-1,opened,,,m,Müller,199m,
            1.10,2026-03-03T08:00:00Z,Köln-1,progress,cut,12.5,,,,"two
            lines"
            """;
    private static final Instant START = Instant.parse("2026-03-02T08:00:00Z");
    private static final List<Event> EVENTS = List.of(
            Event.of(START, "Köln-1", EventType.OPENED)
                    .with("id", "1.0")
                    .with("model", "m")
                    .with("labels", Map.of("customer", "Müller"))
                    .with("planned", Map.of("cut", "199m"))
                    .build(),
            Event.of(START.plusSeconds(86_400), "Köln-1", EventType.PROGRESS)
                    .with("id", "1.10")
                    .with("activity", "cut")
                    .with("percent", 12.5)
                    .build());

    @TempDir
    Path folder;

    private final List<Rejection> rejections = new ArrayList<>();

    private List<Event> read(byte[] content, long memory) throws IOException {
        List<Event> events = new ArrayList<>();
        Path file = Files.write(folder.resolve("log"), content);
        try (SortedLog log = SortedLog.read(List.of(file), ReadOptions.DEFAULTS, rejections::add, memory)) {
            log.forEach((event, origin) -> events.add(event));
        }
        return events;
    }

    private List<Event> read(String content) throws IOException {
        return read(content.getBytes(UTF_8), 1 << 20);
    }

    private static String lines(List<Event> events) {
        return events.stream().map(event -> Json.text(event) + "\n").collect(Collectors.joining());
    }

    static Stream<byte[]> sameLog() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(CSV.getBytes(UTF_8));
        }
        Stream<String> texts = Stream.of(
                CSV,
                lines(EVENTS),
                CSV.replace("\n", "\r\n"),
                CSV.replace(',', ';').replace("12.5", "12,5"),
                CSV.replace(',', '\t').replace("12.5", "12.5%"),
                "Tracking export\n\n"
                        + CSV.replace("time,order", " Time , ORDER").replace("opened", "Opened") + ",,,,\n");
        Stream<byte[]> encoded = texts.flatMap(text -> Stream.of(
                text.getBytes(UTF_8),
                ("\uFEFF" + text).getBytes(UTF_8),
                text.getBytes(StandardCharsets.UTF_16),
                text.getBytes(Charset.forName("windows-1252"))));
        return Stream.concat(encoded, Stream.of(packed.toByteArray()));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("sameLog")
    void everyFormOfALogGivesTheSameEvents(byte[] content) throws IOException {
        assertThat(read(content, 1 << 20)).isEqualTo(EVENTS);
        assertThat(rejections).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '\'', textBlock = """
            3,yesterday,A,started,cut | `yesterday` is not a time
            3,2026-03-03T08:00:00Z,A,progress,cut,12,5,,,,x | more cells than the header
            3,2026-03-03T08:00:00Z,A | `type` is missing
            """)
    void aBadRowIsRejectedWithItsLineAndText(String row, String reason) throws IOException {
        assertThat(read(CSV + row + "\n4,2026-03-04T08:00:00Z,A,cancelled\n")).hasSize(3);
        assertThat(rejections).singleElement().satisfies(rejection -> {
            assertThat(rejection.origin()).endsWith("log:5");
            assertThat(rejection.reason()).contains(reason);
            assertThat(rejection.text()).isEqualTo(row);
        });
    }

    @Test
    void rowsTakenInByAnOpenQuoteAreNotLostSilently() throws IOException {
        String row = "3,2026-03-04T08:00:00Z,A,cancelled,,,,,,";
        read(CSV + row + "\"oops\n" + row + "\n" + row + "\n");
        assertThat(rejections)
                .singleElement()
                .satisfies(rejection -> assertThat(rejection.reason()).contains("takes in 3 lines"));
    }

    @Test
    void anEmptyFileGetsAWarning() {
        List<String> warnings = new ArrayList<>();
        EventFiles.read(
                new byte[0], "log", false, new ReadOptions(null, null, Mapping.NONE, warnings::add), new Batch());
        assertThat(warnings).singleElement().asString().startsWith("log is empty");
    }

    @Test
    void aFileWithoutTheColumnsSaysWhichAreMissing() {
        assertThatThrownBy(() -> read(CSV.replace("order", "po")))
                .hasMessageContaining("log:1: The header has no column `order`");
        assertThatThrownBy(() -> read(CSV.replace("note", "Type")))
                .hasMessageContaining("Two columns, `type` and `Type`");
    }

    @ParameterizedTest
    @ValueSource(longs = {1000, 50_000, 1 << 30})
    void aLogIsSortedStablyInAnyAmountOfMemory(long memory) throws IOException {
        Random random = new Random(1);
        List<Event> events = IntStream.range(0, 2000)
                .mapToObj(i -> Event.of(START.plusSeconds(random.nextInt(50)), "A" + i, EventType.CANCELLED)
                        .build())
                .toList();
        assertThat(read(lines(events).getBytes(UTF_8), memory))
                .isEqualTo(events.stream()
                        .sorted(Comparator.comparing(Event::time))
                        .toList());
    }

    @Test
    void onlyEventsFarFromTheMedianAreRejected() throws IOException {
        String strays = Stream.of("1970", "2099", "2030")
                .map(year -> year + "," + year + "-01-01T00:00:00Z,B,cancelled\n")
                .collect(Collectors.joining());
        assertThat(read(CSV + strays)).extracting(Event::id).containsExactly("1.0", "1.10", "2030");
        assertThat(rejections).extracting(Rejection::event).containsExactly("1970", "2099");
    }
}
