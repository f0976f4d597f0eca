package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.schemas.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Feeds on their ways into a running controller: senders' routes, a company's own topics, and a watched folder. */
@Tag("slow")
class LiveFeedsTest extends WithBroker {
    private static final Path MODEL = Run.MODELS.resolve("sea-import.yaml");
    private static final String SECRET = "the-carriers-own-secret";

    private List<JsonNode> events() {
        return client.read(Topic.EVENTS).stream()
                .filter(event -> event.has("order"))
                .toList();
    }

    private static String sample(String name) throws IOException {
        return Files.readString(FeedsTest.MAPPINGS.resolve("samples/" + name));
    }

    private static String signature(String body) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(SECRET.getBytes(UTF_8), "HmacSHA256"));
        return "hmac-sha256-hex=" + HexFormat.of().formatHex(mac.doFinal(body.getBytes(UTF_8)));
    }

    @Test
    void aSenderNeedsNoTokenButItsOwnProofAndCanOnlySayWhatItsMappingMakes() throws Exception {
        Map<String, String> secrets = Map.of(
                "HASTEN_TOKEN", "a-token-of-the-test", "EASYPOST_SECRET", SECRET, "CARRIER_LOGIN", "trucker:" + SECRET);
        try (Run run = Run.controllerWith(
                secrets,
                MODEL,
                "--senders",
                Run.ROOT.resolve("examples/senders.yaml"),
                "--mapping",
                Run.ROOT.resolve("examples/mapping.yaml"),
                "--data",
                folder.resolve("data"),
                "--kafka",
                client.cluster.servers(),
                "--prefix",
                client.cluster.prefix())) {
            String scans = sample("easypost.json");
            String own = Outsider.event("PO-17", "cancelled", "'by':'nobody'");
            String route = "/v1/senders/easypost";

            assertThat(run.post(route, scans).statusCode()).isEqualTo(401);
            assertThat(run.post(route, scans + " ", "X-Hmac-Signature", signature(scans))
                            .statusCode())
                    .isEqualTo(401);
            assertThat(run.post("/v1/senders/other", scans, "X-Hmac-Signature", signature(scans))
                            .statusCode())
                    .isEqualTo(401);
            assertThat(run.post(route, own, "X-Hmac-Signature", signature(own)).body())
                    .isEqualTo("{\"accepted\":0,\"ignored\":1}");
            assertThat(run.post(route, scans, "X-Hmac-Signature", signature(scans))
                            .body())
                    .isEqualTo("{\"accepted\":2,\"ignored\":1}");
            String login = "Basic "
                    + Base64.getEncoder()
                            .encodeToString(secrets.get("CARRIER_LOGIN").getBytes(UTF_8));
            assertThat(run.post("/v1/senders/trucker", sample("x12-214.edi"), "Authorization", login)
                            .statusCode())
                    .isEqualTo(202);
            assertThat(events())
                    .extracting(event -> event.get("by").asText())
                    .containsExactlyInAnyOrder("easypost", "easypost", "trucker", "trucker");

            String step = "{'type':'ObjectEvent','eventTime':'2026-03-04T08:00:00Z','bizStep':'receiving'";
            String document =
                    FeedsTest.epcis(step + "}", step + ",'bizTransactionList':[{'type':'po','bizTransaction':'A'}]}");
            JsonNode answer = Run.parse(run.post("/v1/epcis", document, "Authorization", "Bearer a-token-of-the-test")
                    .body());
            assertThat(answer.get("accepted").asInt()).isOne();
            assertThat(client.read(Topic.REJECTED)).containsExactly(answer.at("/rejected/0"));
        }
    }

    private String sourceTopic() {
        String name = client.cluster.prefix() + "-shop";
        try (Admin admin = client.cluster.admin()) {
            client.cluster.await(admin.createTopics(List.of(new NewTopic(name, 3, (short) 1)))
                    .all());
        }
        return name;
    }

    private void write(String topic, String key, byte[] value, Header... headers) {
        try (Producer<byte[], byte[]> producer = client.cluster.producer(Map.of())) {
            client.cluster.await(
                    producer.send(new ProducerRecord<>(topic, null, key.getBytes(UTF_8), value, List.of(headers))));
        }
    }

    @Test
    void changeEventsAreCopiedOnceThroughTwoInstancesARestartAndForgottenOffsets() throws Exception {
        String topic = sourceTopic();
        List<String> changes = sample("debezium.jsonl").lines().toList();
        Object[] options = {
            MODEL, "--clock", "events", "--source", topic, "--mapping", FeedsTest.MAPPINGS.resolve("debezium.yaml")
        };
        write(topic, "17", changes.get(0).getBytes(UTF_8));
        write(topic, "line", ("{\"schema\":{},\"payload\":" + changes.get(1) + "}").getBytes(UTF_8));
        try (Run first = client.controller("first", options);
                Run second = client.controller("second", options)) {
            write(topic, "line", changes.get(2).getBytes(UTF_8));
            write(topic, "bad", "{not json".getBytes(UTF_8));
            client.waitFor(Topic.EVENTS, 3, event -> event.has("order"));
            client.waitFor(
                    Topic.REJECTED,
                    1,
                    rejection -> rejection.get("origin").asText().startsWith(topic));
            assertThat(first.err() + second.err()).doesNotContain("Warning");
        }
        client.forgetOffsets(client.cluster.prefix() + ".source");
        write(topic, "17", changes.get(4).getBytes(UTF_8));
        write(topic, "17", null);
        try (Run again = client.controller("first", options)) {
            client.waitFor(
                    Topic.DECISIONS,
                    1,
                    decision -> decision.get("phase").asText().equals("cancelled"));
            again.waitForMetric("hasten_source_records_total 2");
        }

        assertThat(events())
                .extracting(event -> event.get("type").asText())
                .containsExactlyInAnyOrder("opened", "started", "completed", "cancelled");
        assertThat(client.read(Topic.REJECTED)).hasSize(1);
    }

    private static byte[] avro(Schema schema, Object value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new GenericDatumWriter<>(schema).write(value, EncoderFactory.get().directBinaryEncoder(bytes, null));
        return bytes.toByteArray();
    }

    private static byte[] framed(int schema, byte[] body) {
        return ByteBuffer.allocate(5 + body.length)
                .put((byte) 0)
                .putInt(schema)
                .put(body)
                .array();
    }

    @Test
    void registryAvroIsReadWithItsReferencesAndWithItsIdInAHeader() throws Exception {
        String box = "{'type':'record','name':'Box','fields':[{'name':'number','type':'string'}]}".replace('\'', '"');
        String scan = "{'type':'record','name':'Scan','fields':[{'name':'box','type':'Box'}]}".replace('\'', '"');
        Schema.Parser parser = new Schema.Parser();
        GenericRecord inner = new GenericData.Record(parser.parse(box));
        GenericRecord outer = new GenericData.Record(parser.parse(scan));
        outer.put("box", inner);
        String referring = Json.text(Map.of(
                "schema", scan, "references", List.of(Map.of("name", "Box", "subject", "the box", "version", 3))));
        Map<String, String> known = Map.of(
                "/schemas/ids/7",
                referring,
                "/schemas/guids/" + new UUID(1, 2),
                referring,
                "/subjects/the box/versions/3",
                Json.text(Map.of("schema", box)));
        Path mapping = Files.writeString(
                folder.resolve("scans.yaml"),
                "feeds: [{event: {type: noted, order: = box.number, time: = _time, text: = _key}}]");
        String topic = sourceTopic();
        inner.put("number", "framed");
        byte[] body = avro(outer.getSchema(), outer);
        write(topic, "k1", framed(7, body));
        write(topic, "k2", framed(8, body));
        inner.put("number", "headed");
        write(
                topic,
                "k3",
                avro(outer.getSchema(), outer),
                new RecordHeader(
                        "__value_schema_id",
                        ByteBuffer.allocate(17)
                                .put((byte) 1)
                                .putLong(1)
                                .putLong(2)
                                .array()));

        try (Receiver registry = new Receiver()) {
            registry.answer = request -> known.containsKey(request.path())
                    ? new Receiver.Reply(200, known.get(request.path()), Map.of())
                    : new Receiver.Reply(404, "{\"error_code\":40403}", Map.of());
            try (Run run = client.controller(
                    "data", MODEL, "--source", topic, "--mapping", mapping, "--schema-registry", registry.url())) {
                assertThat(client.waitFor(Topic.EVENTS, 2, event -> event.has("order")))
                        .extracting(event -> event.get("order").asText() + " "
                                + event.get("text").asText())
                        .containsExactlyInAnyOrder("framed k1", "headed k3");
                assertThat(client.waitFor(Topic.REJECTED, 1, any -> true)
                                .get(0)
                                .get("reason")
                                .asText())
                        .contains("no Avro schema with the id 8");
                run.waitForMetric("hasten_source_records_total 3");
            }
        }
    }

    @Test
    void aWatchedFoldersFilesAreSentOnceAndAgainIfTheyChange() throws Exception {
        Path inbox = Files.createDirectory(folder.resolve("inbox"));
        Object[] options = {MODEL, "--watch", inbox, "--mapping", FeedsTest.MAPPINGS.resolve("x12-214.yaml")};
        String edi = sample("x12-214.edi");
        Files.writeString(inbox.resolve("first.edi"), edi);
        Files.writeString(inbox.resolve("next.edi.part"), edi.replace("PO-17", "PO-18"));
        Files.writeString(inbox.resolve("letter.txt"), "Dear all");
        try (Run run = client.controller("data", options)) {
            client.waitFor(
                    Topic.REJECTED,
                    1,
                    rejection -> rejection.get("origin").asText().endsWith("letter.txt"));
            assertThat(run.err()).contains("first.edi: 2 events read");
        }
        try (Run run = client.controller("elsewhere", options)) {
            Files.move(inbox.resolve("next.edi.part"), inbox.resolve("next.edi"));
            client.waitFor(Topic.EVENTS, 4, event -> event.has("order"));
            assertThat(run.err()).doesNotContain("first.edi");
            Files.writeString(inbox.resolve("first.edi"), edi.replace("PO-17", "PO-19"));
            client.waitFor(Topic.EVENTS, 6, event -> event.has("order"));
        }

        assertThat(events())
                .extracting(event -> event.get("order").asText())
                .containsExactlyInAnyOrder("PO-17", "PO-17", "PO-18", "PO-18", "PO-19", "PO-19");
        assertThat(client.read(Topic.REJECTED)).hasSize(1);
    }
}
