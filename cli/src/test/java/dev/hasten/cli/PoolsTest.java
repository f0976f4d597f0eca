package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The pooled kinds, live. Each row is an order, a type of event, and an activity or an order's type, a minute apart.
 */
@Tag("slow")
class PoolsTest extends WithBroker {
    /** One machine, for which a quick order should go before a slow one. */
    private static final String SHOP = """
            {name: m, kind: portfolio, period: 1h, maxOrders: 3, preempt: %s, resources: {saw: 1}, types: [
              {id: slow, arrivalRate: 0.01, holding: 1, payoff: 99, activities: [{id: cut, resource: saw, mean: 9}]},
              {id: quick, arrivalRate: 0.01, holding: 1, payoff: 99, activities: [{id: trim, resource: saw, mean: 1}]}]}
            """;

    private Run replay(String model, String rows, Object... options) throws IOException {
        StringBuilder log = new StringBuilder("id,time,pool,model,order,type,activity,orderType,retracts\n");
        String[] events = rows.split(", ");
        for (int i = 0; i < events.length; i++) {
            String[] words = (events[i] + " ").split(" ", -1);
            log.append("%d,2026-03-02T08:%02d:00Z,P,m,%s,%s,%5$s,%5$s,%5$s\n"
                    .formatted(i, i, words[0], words[1], words[2]));
        }
        return Run.of(Stream.concat(
                        Stream.of(
                                "replay",
                                Files.writeString(folder.resolve("m.yaml"), model),
                                Files.writeString(folder.resolve("log.csv"), log),
                                "--json"),
                        Arrays.stream(options))
                .toArray());
    }

    private static String commands(JsonNode decision) {
        return decision.get("commands")
                .valueStream()
                .map(command -> command.get("action").asText() + " "
                        + command.get("order").asText())
                .collect(Collectors.joining(" + "));
    }

    private String advice(String model, String rows) throws IOException {
        return replay(model, rows, "--strict").json().stream()
                .map(PoolsTest::commands)
                .filter(words -> !words.isEmpty())
                .collect(Collectors.joining(", "));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "false | A opened slow, B opened slow, C opened quick,"
                        + " A completed cut, C completed trim | start A, start C, start B",
                "false | A opened slow, C opened slow, B opened slow, A completed cut | start A, start C",
                "false | A opened slow, B opened slow, C opened slow,"
                        + " D opened quick, A completed cut | start A, reject D, start B",
                "false | A opened slow, B opened slow, B started cut, B completed cut | start A, pause A, start A",
                "false | A opened slow, B opened slow, A cancelled | start A, start B",
                "false | A opened slow, A completed cut, A opened slow, B opened quick | start A, start B",
                "false | A opened slow, A completed cut, A retracted 1 | start A, start A",
                "false | A completed cut, A opened slow, B opened slow | start B",
                "true | A opened slow, A started cut, B opened quick,"
                        + " B completed trim | start A, pause A + start B, start A"
            })
    void theShopGoesOnFromWhatIsTrue(boolean preempt, String rows, String expected) throws IOException {
        assertThat(advice(SHOP.formatted(preempt), rows)).isEqualTo(expected);
    }

    @Test
    void workOnARejectedOrderCountsAndBeyondTheTableARuleDecides() throws IOException {
        List<JsonNode> decisions = replay(
                        SHOP.formatted(false),
                        "A opened slow, B opened slow, C opened slow, D opened quick, D started trim, D completed trim")
                .json();
        assertThat(decisions)
                .extracting(
                        PoolsTest::commands, decision -> decision.get("method").asText())
                .containsExactly(
                        tuple("start A", "exact"),
                        tuple("reject D", "exact"),
                        tuple("pause A", "BD-GC-D"),
                        tuple("start A", "exact"));
        assertThat(decisions.get(0).toString())
                .contains("\"id\":\"P/1772438400/1\"", "\"plan\":{\"A/cut\":\"start\"}", "\"resource\":\"saw\"");
    }

    private List<String> flags(String model, String rows) throws IOException {
        return replay(model, rows, "--strict").json().stream()
                .map(decision -> decision.path("flags")
                        .propertyStream()
                        .map(flag -> flag.getKey() + " " + flag.getValue().asText())
                        .sorted()
                        .collect(Collectors.joining(" + ")))
                .toList();
    }

    @Test
    void moreReportedWorkThanUnitsIsFlaggedUntilSomeEnds() throws IOException {
        String rows = "A opened slow, A started cut, B opened quick, B started trim, A completed cut";

        assertThat(flags(SHOP.formatted(false), rows)).containsExactly("", "A/cut overloaded + B/trim overloaded", "");
        assertThat(advice(SHOP.formatted(false), rows)).isEqualTo("start A, chase A + chase B");
        assertThat(flags(SHOP.formatted(false).replace("saw: 1", "saw: 2"), rows))
                .containsOnly("");
        assertThat(flags(SHOP.formatted(true), rows)).containsOnly("");
    }

    @Test
    void soAreTwoOrdersInWorkAtOneBottleneck() throws IOException {
        String model = """
                {name: m, kind: admission, period: 1h, maxOrders: 3, families: [{id: f, planAfter: 1, types: [
                  {id: t, arrivalRate: 0.1, mean: 1, holding: 1, payoff: 100}]}]}""";

        assertThat(flags(model, "A opened t, A started melt, B opened t, B started melt, A completed melt"))
                .containsExactly("", "", "A/work overloaded + B/work overloaded", "");
    }

    @Test
    void anEventThatDoesNotFitItsOrdersTypeIsRejected() throws IOException {
        assertThat(replay(SHOP.formatted(false), "A opened slow, A completed trim, B opened slwo")
                        .err())
                .contains("log.csv:3: `trim` is not an activity of `slow`", "Did you mean `slow`?");
    }

    @Test
    void soIsOneThatComesBeforeTheOpening() throws IOException {
        Run replay = replay(SHOP.formatted(false), "A completed trim, A opened slow");
        assertThat(replay.err()).contains("log.csv:2: `trim` is not an activity of `slow`");
        assertThat(commands(replay.json().get(0))).isEqualTo("start A");
    }

    @ParameterizedTest
    @ValueSource(strings = {"opened started", "started opened"})
    void aPoolTakesAThousandOrdersInEitherOrderOfArrival(String types) throws IOException {
        StringBuilder log = new StringBuilder("time,pool,model,order,type,activity,orderType\n");
        for (int order = 0; order < 1100; order++) {
            for (String type : types.split(" ")) {
                log.append("2026-03-02T08:00:00Z,P,m,A%d,%s,cut,slow\n".formatted(order, type));
            }
        }
        Path rejected = folder.resolve("rejected.jsonl");
        Run replay = Run.of(
                "replay",
                Files.writeString(folder.resolve("m.yaml"), SHOP.formatted(false)),
                Files.writeString(folder.resolve("log.csv"), log),
                "--status",
                "--json",
                "--rejected",
                rejected);
        assertThat(replay.json().get(0).at("/figures/openOrders").asInt()).isEqualTo(1000);
        assertThat(Files.readAllLines(rejected))
                .filteredOn(line -> line.contains("too-large"))
                .hasSize(100);
    }

    @ParameterizedTest
    @CsvSource({"0, 1, is a pool's name, m", "1, 0, is an order's name, raincoat"})
    void aPoolAndAnOrderCannotShareAName(int poolOpens, int orderOpens, String reason, String kept) throws IOException {
        Files.writeString(folder.resolve("m.yaml"), SHOP.formatted(false));
        Files.copy(Run.MODELS.resolve("raincoat.yaml"), folder.resolve("raincoat.yaml"));
        Path log = Files.writeString(folder.resolve("log.csv"), """
                time,pool,model,order,type,orderType
                2026-03-02T08:0%d:00Z,P,m,A,opened,slow
                2026-03-02T08:0%d:00Z,,raincoat,P,opened,
                """.formatted(poolOpens, orderOpens));
        Run replay = Run.of("replay", folder, log, "--json");

        assertThat(replay.json())
                .extracting(decision -> decision.get("model").asText())
                .containsOnly(kept);
        assertThat(replay.err()).contains("`P` " + reason);
    }

    @Test
    void anOrderIsPlannedBeforeItIsTakenAndOnlyTheTypeThatPaysIs() throws IOException {
        String model = """
                {name: m, kind: admission, period: 1h, maxOrders: 2, overtimeCost: 1,
                 families: [{id: f, planBefore: 1, types: [
                  {id: good, arrivalRate: 0.1, mean: 1, holding: 10, payoff: 100, speedup: 1},
                  {id: bad, arrivalRate: 0.1, mean: 1, holding: 10, payoff: 1}]}]}""";
        assertThat(advice(
                        model,
                        "A opened f, A changed bad, B opened f, B changed good,"
                                + " C opened good, D opened f, B completed casting"))
                .isEqualTo("plan A, reject A, plan B, accept B + start B + overtime B,"
                        + " accept C, reject D, start C + overtime C");
        assertThat(advice(model, "A opened good, B opened good, B started casting"))
                .endsWith("pause A + overtime B");
        assertThat(Run.of("solve", folder.resolve("m.yaml")).out())
                .contains("accept `good` while fewer than 1 wait", "never accept `bad`");
    }

    @Test
    void aLivePoolDecidesAtOnceSurvivesARestartAndChangesAtAnActivation() throws IOException {
        Path model = Files.writeString(folder.resolve("m.yaml"), SHOP.formatted(false));
        try (Run controller = client.controller("data", model)) {
            client.send(Outsider.event("A", "opened", "'model':'m','pool':'P','orderType':'slow'"));
            assertThat(commands(client.decisions("P", 1).get(0)))
                    .as(controller.err())
                    .isEqualTo("start A");
            client.send(Outsider.event("B", "opened", "'model':'m','pool':'P','orderType':'quick'"));
            controller.getWhen(
                    "/v1/orders/P", status -> status.at("/figures/openOrders").asInt() == 2);
        }
        try (Run controller = client.controller("data", model)) {
            client.hasten("publish", Files.writeString(model, SHOP.formatted(true)));
            assertThat(commands(client.decisions("P", 2).get(1)))
                    .as(controller.err())
                    .isEqualTo("pause A + start B");
            assertThat(client.hasten("replay", "--from-kafka", "--json").json()).isEqualTo(client.decisions("P", 2));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"two-types-preemptive", "diamond-6"})
    void theReferenceShopsRunThroughTheEngineAsInTheSimulator(String name) {
        Path model = Run.REFERENCE.resolve("portfolio/" + name + ".yaml");
        assertThat(Run.of("simulate", model, "--runs", 1000, "--events", folder.resolve("log"), "--json")
                        .json())
                .isEqualTo(Run.of("simulate", model, "--runs", 1000, "--json").json());
    }
}
