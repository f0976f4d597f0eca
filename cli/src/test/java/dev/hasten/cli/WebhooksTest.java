package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.cli.broker.Ports;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class WebhooksTest extends WithBroker {
    private static final String SECRET =
            "whsec_" + Base64.getEncoder().encodeToString("twenty-four bytes or more".getBytes(UTF_8));

    private Run controller(Receiver receiver, Object... more) throws IOException {
        Files.writeString(folder.resolve("secret"), SECRET + "\n");
        Path file = Files.writeString(folder.resolve("hooks.yaml"), """
                webhooks:
                  - {name: all, url: "%1$s/all", secretFile: secret, tries: 3, firstPause: 100ms}
                  - {name: rush, url: "%1$s/rush", secretFile: secret, actions: [expedite], labels: {site: north}}
                """.formatted(receiver.url()));
        Run run = client.controller(
                "data",
                Stream.concat(Stream.of(client.bicycle("1d"), "--webhooks", file), Arrays.stream(more))
                        .toArray());
        client.send(Outsider.event(
                "warm-up " + UUID.randomUUID(),
                "opened",
                "'model':'bicycle','labels':{'site':'north'},'due':'" + Instant.now() + "'"));
        Stream.of("/all", "/rush").forEach(path -> receiver.waitFor(path, 1));
        receiver.requests.clear();
        return run;
    }

    private static JsonNode decision(Receiver.Request request) {
        return Run.parse(request.body()).get("data");
    }

    private void promise(String order, String type, int days, int decisions) {
        client.send(Outsider.event(
                order,
                type,
                "'model':'bicycle','labels':{'site':'north'},'due':'"
                        + Instant.now().plus(Duration.ofDays(days)) + "'"));
        client.decisions(order, decisions);
    }

    @Test
    void typosInFiltersAreNamedWithTheirLinesAndTheControllerRunsOn() throws Exception {
        Files.writeString(folder.resolve("secret"), SECRET);
        try (Receiver receiver = new Receiver()) {
            Path file = Files.writeString(folder.resolve("hooks.yaml"), """
                    webhooks:
                      - {name: a, url: "%1$s", secretFile: secret, models: bicycel}
                      - {name: b, url: "%1$s", secretFile: secret, actions: [priority, pause, chase, expedit]}
                      - {name: c, url: "%1$s", secretFile: secret, labels: {site: nort}}
                      - {name: d, url: "%1$s", secretFile: secret, models: bicycle, labels: {site: north}}
                    """.formatted(receiver.url()));
            try (Run run = client.controller("data", client.bicycle("1d"), "--webhooks", file)) {
                promise("PO-1", "opened", 40, 1);
                await().atMost(Run.PATIENCE).until(() -> run.err().contains("hooks.yaml:4"));

                assertThat(run.err().lines().filter(line -> line.contains("hooks.yaml")))
                        .satisfiesExactly(
                                line -> assertThat(line).contains("hooks.yaml:2", "Did you mean `bicycle`?"),
                                line -> assertThat(line).contains("hooks.yaml:3", "Did you mean `expedite`?"),
                                line -> assertThat(line).contains("hooks.yaml:4", "Did you mean `north`?"));
            }
        }
    }

    @Test
    void decisionsArriveSignedInSequenceAndFiltersPassWhatEndsAnAction() throws Exception {
        try (Receiver receiver = new Receiver();
                Run run = controller(receiver, "--mqtt", "mqtt://127.0.0.1:" + Ports.free())) {
            promise("PÖ 1.0", "opened", 40, 1);
            promise("PÖ 1.0", "changed", 1, 2);
            client.send(Outsider.event("PÖ 1.0", "cancelled", "'id':'c'"));
            List<Receiver.Request> all = receiver.waitFor("/all", 3);
            assertThat(all.stream().map(WebhooksTest::decision))
                    .containsExactlyElementsOf(client.decisions("PÖ 1.0", 3));
            assertThat(receiver.waitFor("/rush", 2))
                    .extracting(request -> decision(request).get("sequence").asInt())
                    .containsExactly(2, 3);
            Receiver.Request first = all.get(0);
            String id = first.headers().get("Webhook-id").get(0);
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec("twenty-four bytes or more".getBytes(UTF_8), "HmacSHA256"));
            byte[] signature = mac.doFinal(
                    (id + "." + first.headers().get("Webhook-timestamp").get(0) + "." + first.body()).getBytes(UTF_8));
            assertThat(first.headers().get("Webhook-signature"))
                    .containsExactly("v1," + Base64.getEncoder().encodeToString(signature));
            assertThat(URLDecoder.decode(id, UTF_8))
                    .isEqualTo(decision(first).get("id").asText())
                    .isEqualTo(Run.parse(first.body()).get("id").asText());
            assertThat(Run.parse(first.body()).get("specversion").asText()).isEqualTo("1.0");
            String metrics = run.get("/metrics").body();
            for (String file : List.of("alerts.yaml", "grafana.json")) {
                assertThat(Pattern.compile("hasten_\\w+")
                                .matcher(Files.readString(
                                        Run.ROOT.resolve("monitoring").resolve(file)))
                                .results()
                                .map(found -> found.group()))
                        .isNotEmpty()
                        .allSatisfy(name -> assertThat(metrics).containsPattern("(?m)^" + name + "[{ ]"));
            }
        }
    }

    @Test
    void theDecisionAfterADeadLetterBringsTheWholePlanEvenAfterARestart() throws Exception {
        try (Receiver receiver = new Receiver()) {
            try (Run run = controller(receiver)) {
                receiver.answer = request -> new Receiver.Reply(500, "", Map.of());
                promise("PO-1", "opened", 40, 1);
                await().atMost(Run.PATIENCE)
                        .until(() -> run.get("/metrics").body().contains("endpoint=\"all\",result=\"dead\"} 1"));
            }
            receiver.answer = request -> new Receiver.Reply(204, "", Map.of());
            receiver.requests.clear();
            try (Run run = controller(receiver)) {

                client.send(Outsider.event("PO-1", "completed", "'activity':'wheels'"));
                assertThat(decision(receiver.waitFor("/all", 1).get(0))
                                .get("commands")
                                .findValuesAsText("activity"))
                        .as(run.err())
                        .containsExactly("frame", "ship-gears");
                await().atMost(Run.PATIENCE)
                        .until(() -> client.hasten("webhook", "undelivered", "all")
                                .out()
                                .isEmpty());
            }
        }
    }

    @Test
    void afterAHoldOrFailuresTheReceiverGetsTheCurrentPlanAndNothingOvertaken() throws Exception {
        try (Receiver receiver = new Receiver();
                Run run = controller(receiver)) {
            client.hasten("webhook", "hold", "all");
            await().atMost(Run.PATIENCE)
                    .until(() -> run.get("/metrics").body().contains("hasten_delivery_held{endpoint=\"all\"} 1"));
            promise("held", "opened", 1, 1);
            promise("held", "changed", 40, 2);
            client.hasten("webhook", "release", "all");
            JsonNode current = decision(receiver.waitFor("/all", 1).get(0));
            assertThat(current.get("sequence").asInt()).isEqualTo(2);
            assertThat(current.get("commands").findValuesAsText("action"))
                    .containsExactly("regular", "regular", "standard");

            receiver.answer = request -> new Receiver.Reply(
                    request.path().equals("/all") ? 307 : 204, "", Map.of("Location", "/moved", "Retry-After", "1"));
            promise("failing", "opened", 1, 1);
            List<Receiver.Request> tries = receiver.waitFor("/all", 4);
            assertThat(Duration.between(tries.get(1).time(), tries.get(2).time()))
                    .isGreaterThanOrEqualTo(Duration.ofSeconds(1));
            promise("failing", "changed", 40, 2);
            await().atMost(Run.PATIENCE)
                    .until(() -> client.hasten("webhook", "undelivered", "all", "--json")
                            .out()
                            .contains("\"sequence\":2"));
            assertThat(receiver.requests).noneMatch(request -> request.path().equals("/moved"));

            receiver.answer = request -> new Receiver.Reply(204, "", Map.of());
            receiver.requests.clear();
            assertThat(client.hasten("webhook", "redeliver", "all", "--json").json())
                    .hasSize(1);
            assertThat(decision(receiver.waitFor("/all", 1).get(0)).toString())
                    .contains("\"order\":\"failing\"")
                    .doesNotContain("\"action\":\"expedite\"");
            assertThat(client.hasten("webhook", "undelivered", "all", "--json").json())
                    .isEmpty();
        }
    }
}
