package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.kafka.Topic;
import java.net.Socket;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class InputsTest extends WithBroker {
    private static final Path MAPPING = Run.ROOT.resolve("examples/mapping.yaml");

    @Test
    void httpTakesAllEventsOrNoneAndAnswersAboutAnyOrder() throws Exception {
        String odd = "A/1 é%?#";
        try (Run run = client.controller("data", client.bicycle("1d"), "--mapping", MAPPING)) {
            HttpResponse<String> bad = run.post(
                    "/v1/events",
                    Outsider.event("never", "opened", "'model':'bicycle'") + "\n"
                            + Outsider.event("X", "progress", "'activity':'a'") + "\n{");
            assertThat(bad.statusCode()).isEqualTo(400);
            assertThat(Run.parse(bad.body()).get("rejected").findValuesAsText("origin"))
                    .containsExactly("request:2", "request:3");
            assertThat(run.post("/v1/events", "").statusCode()).isEqualTo(400);
            assertThat(run.post("/v1/events", " ".repeat((16 << 20) + 1)).statusCode())
                    .isEqualTo(413);
            assertThat(run.post(
                                    "/v1/events",
                                    "time,order,type,model\n" + Instant.now() + ",PO-1,opened,bicycle\n" + Instant.now()
                                            + ",PO-2,opened,nope")
                            .statusCode())
                    .isEqualTo(202);
            assertThat(run.post("/v1/events", Outsider.event(odd, "opened", "'model':'bicycle'"))
                            .body())
                    .contains("\"accepted\":1");
            String epcis = """
                    {"type":"EPCISDocument","epcisBody":{"eventList":[{"bizStep":"packing"},
                    {"eventTime":"%s","bizStep":"receiving",
                    "bizTransactionList":[{"type":"po","bizTransaction":"PO-1"}]}]}}""".formatted(Instant.now());
            assertThat(run.post("/v1/epcis", epcis).body()).isEqualTo("{\"accepted\":1,\"ignored\":1}");
            assertThat(run.post("/v1/epcis", "{}").statusCode()).isEqualTo(400);
            assertThat(run.getWhen(
                                    "/v1/orders/PO-1/decisions",
                                    page -> page.path("items").size() == 2)
                            .at("/items/1/plan")
                            .has("ship-gears"))
                    .isFalse();
            String path = "/v1/orders/" + URLEncoder.encode(odd, UTF_8).replace("+", "%20");
            assertThat(run.getWhen(path, status -> status.has("order"))
                            .get("order")
                            .asText())
                    .isEqualTo(odd);
            JsonNode first = run.getWhen("/v1/orders?limit=1&phase=open", page -> page.has("next"));
            JsonNode second = Run.parse(
                    run.get("/v1/orders?limit=1&cursor=" + first.get("next").asText())
                            .body());
            assertThat(second.at("/items/0/order").asText()).isEqualTo("PO-1");
            assertThat(second.has("next")).isFalse();
            assertThat(run.get("/v1/orders/never").statusCode()).isEqualTo(404);
            for (String query : List.of("limit=x", "phase=opne", "modle=bicycle")) {
                assertThat(run.get("/v1/orders?" + query).statusCode()).isEqualTo(400);
            }
            assertThat(run.getWhen("/v1/rejected", page -> !page.path("items").isEmpty())
                            .at("/items/0/origin")
                            .asText())
                    .isEqualTo("request:3");
            assertThat(run.get("/v1/models").body()).contains("\"name\":\"bicycle\"");
            assertThat(run.get("/metrics").body()).contains("hasten_orders_open 2.0");
            assertRoutesAreDescribedAndGuarded(run);
        }
    }

    private static void assertRoutesAreDescribedAndGuarded(Run run) throws Exception {
        for (Map.Entry<String, JsonNode> route :
                Run.parse(run.get("/openapi.json").body()).get("paths").properties()) {
            assertThat(
                            route.getValue().has("get")
                                    ? run.get(route.getKey().replace("{id}", "PO-1"))
                                            .statusCode()
                                    : 200)
                    .as(route.getKey())
                    .isEqualTo(200);
        }
        assertThat(run.get("/v1/orders", "Origin", "https://elsewhere.example").statusCode())
                .isEqualTo(403);
        try (Socket socket = new Socket("127.0.0.1", run.address().getPort())) {
            socket.getOutputStream()
                    .write("GET /v1/orders HTTP/1.1\r\nHost: elsewhere.example\r\nConnection: close\r\n\r\n"
                            .getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 403");
        }
    }

    @Test
    void aRegistrysOutageIsWaitedOutAndAnUnknownSchemaIsRejected() throws Exception {
        List<String> schemas = new CopyOnWriteArrayList<>();
        Function<Receiver.Request, Receiver.Reply> working = request -> {
            if (request.path().startsWith("/subjects/")) {
                schemas.add(request.body());
                return new Receiver.Reply(200, "{\"id\":" + schemas.size() + "}", Map.of());
            }
            int id = Integer.parseInt(request.path().substring("/schemas/ids/".length()));
            return id <= schemas.size()
                    ? new Receiver.Reply(200, schemas.get(id - 1), Map.of())
                    : new Receiver.Reply(404, "{\"error_code\":40403}", Map.of());
        };
        try (Receiver registry = new Receiver()) {
            // The sender reaches the registry, and the controller does not.
            registry.answer = request -> request.path().endsWith("events-value/versions")
                    ? working.apply(request)
                    : new Receiver.Reply(registry.requests.size() % 2 == 0 ? 503 : 404, "{}", Map.of());
            Path log = Files.writeString(folder.resolve("log"), Outsider.event("PO-1", "opened", "'model':'bicycle'"));
            try (Run run = client.controller(
                    "data", client.bicycle("1d"), "--format", "avro", "--schema-registry", registry.url())) {
                assertThat(client.hasten("send", log, "--format", "avro", "--schema-registry", registry.url())
                                .status())
                        .isZero();
                client.send(0, null, new byte[] {0, 0, 0, 0, 99, 1});
                await().atMost(Run.PATIENCE).until(() -> registry.requests.size() > 3);
                assertThat(run.err()).contains("Waiting for the schema registry");
                registry.answer = working;
                assertThat(run.getWhen("/v1/orders/PO-1", status -> status.has("plan"))
                                .at("/plan/frame")
                                .asText())
                        .isEqualTo("regular");
                assertThat(client.records(Topic.DECISIONS).get(0).value()).startsWith(0, 0, 0, 0);
                assertThat(client.hasten("watch", "--no-follow", "--json", "--schema-registry", registry.url())
                                .json())
                        .hasSize(1);
                assertThat(client.waitFor(Topic.REJECTED, 1, any -> true))
                        .singleElement()
                        .asString()
                        .contains("no Avro schema with the id 99");
            }
        }
    }
}
