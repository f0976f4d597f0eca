package dev.hasten.cli;

import static dev.hasten.cli.OneOrder.day;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.kafka.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Events that name a container reach the orders in it. */
class ReferencesTest extends WithBroker {
    private static final String MODEL = """
            {name: m, kind: expedite, period: 1d, due: 30, costs: {late: 9},
             efforts: [{name: sea, cost: 0, progress: 1}], activities: [{id: ship, duration: 20}]}
            """;

    private static final String ARRIVES = "'type':'completed','activity':'ship'";

    /** Each event as a day, a name, and further fields. */
    private Path log(String... events) throws IOException {
        return Files.write(
                folder.resolve("log.jsonl"),
                Stream.of(events)
                        .map(event -> event.split(" ", 3))
                        .map(parts -> "{'time':'%s','order':'%s',%s}"
                                .formatted(day(Double.parseDouble(parts[0])), parts[1], parts[2])
                                .replace('\'', '"'))
                        .toList());
    }

    private Path model() throws IOException {
        return Files.writeString(folder.resolve("m.yaml"), MODEL);
    }

    private static String opens(String references) {
        return "'type':'opened','model':'m','references':'" + references + "'";
    }

    /** By order, when it ended, or that it is open. */
    private Map<String, String> ends(String... events) throws IOException {
        return Run.of("replay", model(), log(events), "--status", "--json", "--strict").json().stream()
                .collect(Collectors.toMap(
                        status -> status.get("order").asText(),
                        status -> status.path("ended").asText("open")));
    }

    @Test
    void anEventReachesEveryOrderInItsContainerAndNoOther() throws IOException {
        assertThat(ends(
                        "0 A " + opens("BOX1"),
                        "0 B " + opens("BOX1; BOX2"),
                        "0 C " + opens("BOX3"),
                        "9 BOX1 " + ARRIVES))
                .isEqualTo(Map.of("A", day(9), "B", day(9), "C", "open"));
    }

    @Test
    void anEventThatCameBeforeTheLinkReachesItsOrderToo() throws IOException {
        assertThat(ends("0 A " + opens(""), "9 BOX1 " + ARRIVES, "12 A 'type':'linked','references':['BOX1']"))
                .isEqualTo(Map.of("A", day(9)));
    }

    @Test
    void aJourneyFromWellBeforeTheOpeningIsRejectedThoughNoOrderClosedIt() throws IOException {
        assertThat(ends("0 BOX1 " + ARRIVES, "6 A " + opens("BOX1"))).doesNotContainValue("open");
        Run run = Run.of("replay", model(), log("0 BOX1 " + ARRIVES, "10 A " + opens("BOX1")), "--status", "--json");
        assertThat(run.json().get(0).get("phase").asText()).isEqualTo("open");
        assertThat(run.err()).contains("earlier journey");
    }

    @Test
    void aBookingCanNameTheContainerForItsOrders() throws IOException {
        assertThat(ends(
                        "0 A " + opens("BOOKING"),
                        "1 BOOKING 'type':'linked','references':['BOX1']",
                        "9 BOX1 " + ARRIVES))
                .isEqualTo(Map.of("A", day(9)));
    }

    @Test
    void aContainersLastJourneyDoesNotEndItsNextOrder() throws IOException {
        String[] events = {
            "0 A " + opens("BOX1"), "1 B " + opens(""), "9 BOX1 " + ARRIVES, "15 B 'type':'linked','references':'BOX1'"
        };

        assertThat(ends(events)).isEqualTo(Map.of("A", day(9), "B", "open"));
        assertThat(ends(Stream.concat(Stream.of(events), Stream.of("25 BOX1 " + ARRIVES))
                        .toArray(String[]::new)))
                .isEqualTo(Map.of("A", day(9), "B", day(25)));
    }

    @Test
    void aRetractionFollowsItsEventAndTheOrderHearsOfItsContainerAgain() throws IOException {
        assertThat(ends(
                        "0 A " + opens("BOX1"),
                        "9 BOX1 " + ARRIVES + ",'id':'x'",
                        "10 BOX1 'type':'retracted','retracts':'x'",
                        "12 BOX1 " + ARRIVES))
                .isEqualTo(Map.of("A", day(12)));
    }

    @Test
    void aLinkThatWasRetractedPassesNothingOnAndSaysSo() throws IOException {
        Run run = Run.of(
                "replay",
                model(),
                log(
                        "0 A " + opens(""),
                        "1 A 'type':'linked','references':'BOX1','id':'x'",
                        "2 A 'type':'retracted','retracts':'x'",
                        "9 BOX1 " + ARRIVES),
                "--status",
                "--json");

        assertThat(run.json().get(0).get("phase").asText()).isEqualTo("open");
        assertThat(run.err()).contains("log.jsonl:4", "`BOX1` was never opened", "a reference that no order has");
    }

    @Test
    void onlyTheFirstSightOpensAnOrder() throws IOException {
        String sight = "'type':'opened','model':'m','id':'first-sight'";

        assertThat(Run.of(
                                "replay",
                                model(),
                                log("0 A " + sight, "3 A " + sight + ",'due':'" + day(4) + "'"),
                                "--status",
                                "--json",
                                "--strict")
                        .json())
                .singleElement()
                .satisfies(status -> assertThat(status.get("due").asText()).isEqualTo(day(30)));
    }

    @Test
    void acrossPartitionsAndInstancesEachOrderEndsOnceAndAReplayAgrees() throws Exception {
        List<String> orders =
                IntStream.range(0, 12).mapToObj(order -> "PO-" + order).toList();
        try (Run first = client.controller("first", model());
                Run second = client.controller("second")) {
            orders.subList(0, 6)
                    .forEach(order -> client.sendKeyed(order, "opened", "'model':'m','references':['BOX1']"));
            orders.subList(6, 12).forEach(order -> client.sendKeyed(order, "opened", "'model':'m'"));
            String arrival = Outsider.event("BOX2", "completed", "'activity':'ship'");
            client.send(arrival);
            client.send(arrival);
            client.sendKeyed("BOX1", "completed", "'activity':'ship'");
            client.send(orders.subList(6, 12).stream()
                    .map(order -> Outsider.event(order, "linked", "'references':['BOX2']"))
                    .collect(Collectors.joining("\n")));

            List<JsonNode> ended = client.waitFor(Topic.DECISIONS, 12, decision -> decision.has("ended"));
            assertThat(ended.stream().map(decision -> decision.get("order").asText()))
                    .containsExactlyInAnyOrderElementsOf(orders);
            assertThat(client.read(Topic.REJECTED)).isEmpty();
            assertThat(first.err() + second.err()).doesNotContain("Warning");
        }
        assertThat(client.hasten("replay", "--from-kafka", "--json").json())
                .containsExactlyInAnyOrderElementsOf(client.read(Topic.DECISIONS));
    }
}
