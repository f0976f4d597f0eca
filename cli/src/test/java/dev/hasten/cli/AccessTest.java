package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.kafka.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who may do what over HTTP, and the filters and results that programs get there. */
class AccessTest extends WithBroker {
    private static final Map<String, String> SECRETS = Map.of(
            "HASTEN_TOKEN", "the-single-token-of-old",
            "BOARD", "the-token-that-reads",
            "ERP", "the-token-that-reports",
            "PROXY", "the-proxys-own-secret");

    private static final String ACCESS = """
            tokens:
              - {name: wallboard, role: read, secretEnv: BOARD}
              - {name: erp, role: report, secretEnv: ERP}
            proxy: {header: X-User, secretEnv: PROXY, users: {Buyer: approve}}
            """;

    private static final String APPROVAL = "'activity':'freight','effort':'air','by':'the board'";

    private Run controller(Object... options) throws IOException {
        Path access = Files.writeString(folder.resolve("access.yaml"), ACCESS);
        Stream<Object> usual = Stream.of(
                Run.MODELS.resolve("sea-import.yaml"),
                "--access",
                access,
                "--data",
                folder.resolve("data"),
                "--kafka",
                client.cluster.servers(),
                "--prefix",
                client.cluster.prefix());
        return Run.controllerWith(
                SECRETS, Stream.concat(usual, Stream.of(options)).toArray());
    }

    private static String[] token(String variable) {
        return new String[] {"Authorization", "Bearer " + SECRETS.get(variable)};
    }

    private static String[] proxied(String user) {
        return new String[] {"X-User", user, "X-Hasten-Proxy", SECRETS.get("PROXY")};
    }

    @Test
    void eachRoleMayDoItsOwnAndEventsAreFromWhoeverLoggedIn() throws Exception {
        String opening = Outsider.event("A", "opened", "'model':'sea-import','by':'the board'");
        try (Run run = controller()) {
            assertThat(run.get("/v1/orders", token("BOARD")).statusCode()).isEqualTo(200);
            assertThat(run.post("/v1/events", opening, token("BOARD")).statusCode())
                    .isEqualTo(403);
            assertThat(run.post("/tower/many", "[]", token("BOARD")).statusCode())
                    .isEqualTo(403);
            assertThat(run.post("/v1/events", opening, token("ERP")).statusCode())
                    .isEqualTo(202);
            String mixed = Outsider.event("A", "noted", "'text':'first'") + Outsider.event("A", "approved", APPROVAL);
            assertThat(run.post("/v1/events", mixed, token("ERP")).body()).contains("needs the role `approve`");
            assertThat(run.post("/v1/events", Outsider.event("A", "approved", APPROVAL), proxied("buyer"))
                            .statusCode())
                    .isEqualTo(202);
            assertThat(run.post("/v1/events", Outsider.event("A", "approved", APPROVAL), token("HASTEN_TOKEN"))
                            .statusCode())
                    .isEqualTo(202);

            assertThat(run.get("/v1/orders").statusCode()).isEqualTo(401);
            assertThat(run.get("/v1/orders", "X-User", "buyer").statusCode()).isEqualTo(401);
            assertThat(run.get("/v1/orders", "X-User", "buyer", "X-Hasten-Proxy", "a-guess")
                            .statusCode())
                    .isEqualTo(401);
            assertThat(run.get("/v1/orders", proxied("stranger")).body()).contains("`stranger` has no role");
            assertThat(run.get(
                                    "/v1/orders",
                                    "X-User",
                                    "buyer",
                                    "X-User",
                                    "stranger",
                                    "X-Hasten-Proxy",
                                    SECRETS.get("PROXY"))
                            .statusCode())
                    .isEqualTo(403);
            assertThat(client.read(Topic.EVENTS).stream()
                            .filter(event -> event.has("order"))
                            .map(event -> event.get("by").asText()))
                    .containsExactly("erp", "buyer", "HASTEN_TOKEN");
        }
    }

    @Test
    void ordersAreFilteredAndTheResultsAreThoseOfAReplay() throws Exception {
        Path model = Run.MODELS.resolve("sea-import.yaml");
        Path log = folder.resolve("log.jsonl");
        Run.of("simulate", model, "--runs", 40, "--events", log, "--json").json();
        String last = Files.readAllLines(log).stream()
                .map(line -> Run.parse(line).get("time").asText())
                .max(String::compareTo)
                .orElseThrow();
        Files.writeString(
                log, """
                {"time":"%1$s","order":"tight","type":"opened","model":"sea-import",\
                "due":"%2$s","labels":{"lane":"a=b ü"}}
                {"time":"%1$s","order":"tight","type":"noted","owner":"sea desk"}
                {"time":"%1$s","order":"easy","type":"opened","model":"sea-import","due":"2099-01-01T00:00:00Z"}
                """.formatted(last, Instant.parse(last).plus(Duration.ofDays(9))), StandardOpenOption.APPEND);
        Path report = folder.resolve("results.json");
        assertThat(Run.of("replay", model, log, "--report", report).status()).isZero();

        try (Run run = controller("--clock", "events")) {
            client.hasten("send", log, "--wait");

            await().atMost(Run.PATIENCE).untilAsserted(() -> {
                assertThat(ask(run, "/v1/results")).isEqualTo(Run.parse(Files.readString(report)));
                assertThat(orders(run, "phase=open&owner=-")).containsExactly("easy");
                assertThat(orders(run, "owner=sea+desk")).containsExactly("tight");
            });
            assertThat(ask(run, "/v1/results").at("/total/orders").asInt()).isEqualTo(40);
            assertThat(ask(run, "/v1/results?from=2090-01-01")
                            .at("/total/orders")
                            .asInt(-1))
                    .isZero();
            assertThat(orders(run, "standing=at-risk")).containsExactly("tight");
            assertThat(orders(run, "label=lane=a=b+%C3%BC")).containsExactly("tight");
            assertThat(ask(run, "/v1/orders?standing=risky").get("error").asText())
                    .contains("is not a standing");
            assertThat(ask(run, "/v1/results?label=lane").get("error").asText()).contains("NAME=VALUE");
        }
    }

    private static JsonNode ask(Run run, String path) throws Exception {
        return Run.parse(run.get(path, token("BOARD")).body());
    }

    private static List<String> orders(Run run, String query) throws Exception {
        return ask(run, "/v1/orders?" + query)
                .get("items")
                .valueStream()
                .map(status -> status.get("order").asText())
                .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "tokens: [{name: a, role: boss, secretEnv: ERP}] | `boss` is not a role",
                "tokens: [{name: a, role: read, secretEnv: UNSET}] | has no secret",
                "tokens: [{name: a, role: read, secretEnv: HASTEN_TOKEN}] | the same secret",
                "proxy: {header: X-User} | has no secret"
            })
    void aBadFileIsRefusedWithItsLine(String content, String complaint) throws IOException {
        Run run = Run.with(SECRETS, "run", "--access", Files.writeString(folder.resolve("access.yaml"), content));

        assertThat(run.status()).isNotZero();
        assertThat(run.err()).contains("access.yaml:1", complaint);
    }
}
