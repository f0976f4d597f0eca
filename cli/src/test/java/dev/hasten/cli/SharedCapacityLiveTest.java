package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.controller.kafka.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Orders that share a crew, on a real broker and in a real browser. */
@Tag("slow")
class SharedCapacityLiveTest extends WithBroker {
    private Path model() throws IOException {
        return Files.writeString(folder.resolve("m.yaml"), SharedCapacityTest.CREW);
    }

    private static String opening(String order, int value, Instant time) {
        return "{'time':'%s','order':'%s','type':'opened','model':'m','pool':'<P>','labels':{'value':'%d'}}\n"
                .formatted(time, order, value)
                .replace('\'', '"');
    }

    @Test
    void aManagerSeesWhoWaitsAndAddsACrew() throws Exception {
        try (Browser browser = new Browser();
                Run run = client.controller("data", model())) {
            assertThat(run.post("/v1/events", opening("PO-2", 300, Instant.now()))
                            .statusCode())
                    .isEqualTo(202);
            run.getWhen(
                    "/v1/orders/PO-2",
                    status -> status.at("/plan/make").asText().equals("rush"));
            run.post("/v1/events", opening("PO-1", 100, Instant.now()));
            browser.open(run.address().resolve("/#work?view=all"))
                    .sees(".pool-line", "<P>", "crew: 1 of 1 in use", "1 waiting")
                    .sees(".work", "waits for crew")
                    .shoot("pool-list");
            browser.follow("PO-1")
                    .sees(".advice-now", "it has to wait its turn", "no crew is free: PO-2 went first")
                    .shoot("pool-order");
            assertThat(run.post("/tower/what-if?id=PO-1", "[]").body()).contains("\"wentFirst\":[\"PO-2\"]");
            browser.follow("<P>")
                    .sees(
                            "[aria-label=crew]",
                            "1 of 1",
                            "Who has it",
                            "PO-2",
                            "Who waits",
                            "PO-1",
                            "One more would save",
                            "90")
                    .shoot("pool");
            browser.tabTo("[name=units]")
                    .press("2", Keys.ENTER)
                    .sees("[aria-label=crew]", "2 of 2")
                    .leave();

            assertThat(run.getWhen(
                                    "/v1/orders/PO-1",
                                    status -> status.at("/plan/make").asText().equals("rush"))
                            .path("cause")
                            .asText())
                    .isEqualTo("capacity");
            run.waitForMetric("hasten_orders_open 2.0");
            assertThat(client.read(Topic.REJECTED)).isEmpty();
            assertThat(client.hasten("replay", "--from-kafka", "--json").json())
                    .containsExactlyInAnyOrderElementsOf(client.read(Topic.DECISIONS));
        }
    }

    @Test
    void theCrewStaysWithItsOrderOverARestartAndThenGoesToTheNext() throws Exception {
        try (Run run = client.controller("data", model())) {
            run.post("/v1/events", opening("PO-2", 300, Instant.now()));
            run.getWhen("/v1/orders/PO-2", status -> status.has("plan"));
        }
        try (Run run = client.controller("other", model())) {
            run.post("/v1/events", opening("PO-1", 900, Instant.now()));
            assertThat(run.getWhen("/v1/orders/PO-1", status -> status.has("plan"))
                            .at("/plan/make")
                            .asText())
                    .isEqualTo("usual");
            client.sendKeyed("PO-1", "sharing", "'payload':'AAAA'");
            client.sendKeyed("PO-2", "completed", "'activity':'make'");
            run.getWhen(
                    "/v1/orders/PO-1",
                    status -> status.at("/plan/make").asText().equals("rush"));

            assertThat(client.read(Topic.DECISIONS))
                    .extracting(decision -> decision.get("order").asText()
                            + decision.at("/commands/0/action").asText())
                    .containsExactlyInAnyOrder("PO-2rush", "PO-1usual", "PO-2", "PO-1rush");
            assertThat(client.read(Topic.REJECTED)).singleElement().asString().contains("for Hasten's own use");
        }
    }

    @Test
    void onTheEventsClockOrdersThatAreSentTogetherCompeteTogether() throws Exception {
        Instant start = Instant.parse("2026-03-02T08:00:00Z");
        Path log = Files.writeString(
                folder.resolve("log.jsonl"), opening("PO-1", 100, start) + opening("PO-2", 300, start));
        try (Run run = client.controller("data", model(), "--clock", "events")) {
            assertThat(client.hasten("send", log).status()).isZero();
            run.getWhen("/v1/orders/PO-1", status -> status.has("plan"));

            assertThat(client.read(Topic.DECISIONS))
                    .containsExactlyInAnyOrderElementsOf(
                            Run.of("replay", model(), log, "--json").json());
        }
    }
}
