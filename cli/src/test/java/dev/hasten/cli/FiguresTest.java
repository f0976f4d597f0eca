package dev.hasten.cli;

import static dev.hasten.cli.OneOrder.day;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Everyday situations in which a figure could be false. The right values follow from the inputs by hand. */
class FiguresTest {
    private static final Path CASES = Run.ROOT.resolve("cli/src/test/resources/figures");

    @TempDir
    Path folder;

    private Path models = CASES.resolve("models");
    private Path log;

    private void useCase(String file) {
        log = CASES.resolve(file);
    }

    private void useModel(String name, String more) throws IOException {
        models = Files.writeString(
                folder.resolve(name + ".yaml"), Files.readString(CASES.resolve("models/" + name + ".yaml")) + more);
    }

    /** Events of one order, each a day and further fields. */
    private void useEvents(String... events) throws IOException {
        log = OneOrder.log(folder, events);
    }

    private List<JsonNode> decisions(String until) {
        return Run.of("replay", models, log, "--until", until, "--json", "--strict")
                .json();
    }

    private JsonNode status(String until) {
        return Run.of("replay", models, log, "--until", until, "--json", "--strict", "--status")
                .json()
                .get(0);
    }

    private static double figure(JsonNode order, String name) {
        assertThat(order.get("figures").has(name)).as("%s in %s", name, order).isTrue();
        return order.get("figures").get(name).asDouble();
    }

    private static Stream<JsonNode> with(String action, List<JsonNode> decisions) {
        return decisions.stream()
                .filter(decision ->
                        decision.get("commands").findValuesAsText("action").contains(action));
    }

    @Test
    void withItsOnlySpeedUpDeclinedAnOrderIsLateAndNothingIsSaved() {
        useCase("declined.jsonl");
        for (JsonNode order : List.of(status(day(0.5)), decisions(day(0.5)).get(1))) {
            assertThat(figure(order, "lateChance")).isOne();
            assertThat(figure(order, "saving")).isZero();
            assertThat(figure(order, "expectedCost")).isEqualTo(3 * 500);
            assertThat(order.at("/etaAdvised/p90").asText()).isEqualTo(day(10));
        }
    }

    @Test
    void soItIsInAModelTooLargeForATable() throws IOException {
        String wide = IntStream.range(0, 14)
                .mapToObj(i -> "  - {id: side" + i + ", length: 4}\n")
                .collect(Collectors.joining());
        useModel("make", wide);
        useCase("declined.jsonl");
        JsonNode order = status(day(0.5));
        assertThat(order.get("method").asText()).isEqualTo("approximate");
        assertThat(figure(order, "lateChance")).isOne();
        assertThat(figure(order, "saving")).isZero();
    }

    @Test
    void withEveryEffortDeclinedFiguresAreLeftOutAndItSaysWhy() throws IOException {
        useEvents(
                "0 'type':'opened','model':'make'",
                "1 'type':'declined','activity':'build','effort':'overtime'",
                "1 'type':'declined','activity':'build','effort':'regular'");
        JsonNode order = status(day(1));
        assertThat(order.get("figures")).isEmpty();
        assertThat(order.has("eta")).isFalse();
        assertThat(order.get("unknown").asText()).contains("declined");
        assertThat(order.get("standing").asText()).isEqualTo("at-risk");
    }

    @Test
    void aSkipAheadNeedsNoRush() {
        useCase("skipped.csv");
        JsonNode order = status("2026-01-05T00:00:00Z");
        assertThat(order.at("/plan/a").asText()).isEqualTo("standard");
        assertThat(figure(order, "lateChance")).isZero();
        assertThat(order.at("/eta/p50").asText()).isEqualTo("2026-01-08T00:00:00Z");
    }

    @Test
    void anOverrunHasAGrowingTailAndIsChasedAtGrowingIntervals() {
        useCase("overdue.jsonl");
        assertThat(figure(status(day(54)), "unaidedLateChance")).isGreaterThan(0.8);
        assertThat(status(day(54)).at("/state/freight").asInt()).isEqualTo(11);
        List<JsonNode> chases = with("chase", decisions(day(54))).toList();
        assertThat(chases.stream().map(chase -> chase.get("time").asText()))
                .containsExactly(day(12), day(14), day(18), day(26), day(42));
        assertThat(chases.stream()
                        .map(chase -> Duration.between(
                                Instant.parse(chase.get("time").asText()),
                                Instant.parse(chase.at("/eta/p50").asText()))))
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void stuckWorkIsStalledThenAtRiskThenLate() {
        useCase("stalled.jsonl");
        assertThat(decisions(day(25)).stream()
                        .map(decision -> decision.at("/flags/frame").asText() + " "
                                + decision.get("standing").asText())
                        .distinct())
                .containsExactly(" on-track", "stalled on-track", "stalled at-risk", "stalled late");
    }

    @Test
    void workThatReportsSeldomAdvancesAsExpectedUntilAReportIsMissed() throws IOException {
        useModel("bicycle", "reportsEvery: 7d\n");
        useCase("silent.jsonl");
        assertThat(Stream.concat(with("expedite", decisions(day(6.5))), with("chase", decisions(day(6.5)))))
                .isEmpty();
        assertThat(status(day(4)).at("/eta/p50").asText())
                .isEqualTo(status(day(3)).at("/eta/p50").asText());
        assertThat(status(day(1 + 7 + 3)).at("/flags/frame").asText()).isEqualTo("silent");
    }

    @Test
    void adviceThatNobodyConfirmedDoesNotCount() throws IOException {
        useModel("leg", "confirm: true\n");
        useCase("ignored.jsonl");
        JsonNode order = status("2026-03-09T09:00:00Z");
        assertThat(figure(order, "lateChance")).isOne();
        assertThat(order.at("/flags/freight").asText()).isEqualTo("unconfirmed");
        useEvents("0 'type':'opened','model':'leg'", "4.5 'type':'effort','activity':'freight','effort':'rush'");
        assertThat(status(day(5.5)).get("flags")).isEmpty();
        assertThat(status(day(5.5)).at("/state/freight").asInt()).isEqualTo(6);
    }

    @Test
    void noOrderExpiresBeforeItIsDue() {
        useCase("long-lead.csv");
        assertThat(decisions("2027-02-01T00:00:00Z").stream().filter(decision -> decision.has("ended")))
                .hasSize(2);
    }

    @Test
    void aDueDateWithoutATimeGetsOneWarningOrHoldsAllDay() {
        Run plain = Run.of("replay", models, CASES.resolve("date-only.csv"), "--zone", "UTC");
        assertThat(plain.out()).contains("Finished late");
        assertThat(plain.err()).containsOnlyOnce("--end-of-day");
        Run allDay = Run.of("replay", models, CASES.resolve("date-only.csv"), "--zone", "UTC", "--end-of-day");
        assertThat(allDay.out()).contains("Finished on time");
        assertThat(allDay.err()).doesNotContain("Warning");
    }

    @Test
    void anOrdersOwnDueTimeGivesALateChanceUnderAModelWithoutOne() throws IOException {
        models = Files.writeString(
                folder.resolve("m.yaml"),
                "{kind: expedite, period: 1d, riskAbove: 20%, currency: EUR, efforts: [{name: go,"
                        + " cost: 1, progress: 1}], activities: [{id: a, duration: {2: 3, 5: 1}}]}");
        useEvents("0 'type':'opened','model':'m','due':'" + day(3) + "'");
        JsonNode order = status(day(0));
        assertThat(figure(order, "unaidedLateChance")).isEqualTo(0.25);
        assertThat(order.get("standing").asText()).isEqualTo("at-risk");
        assertThat(Run.of("replay", models, log, "--status", "--csv").out())
                .contains("at-risk," + day(2) + "," + day(2) + "," + day(5), "EUR");
    }

    @Test
    void aLegThatBeganBetweenBoundariesKeepsOneDate() throws IOException {
        useEvents(
                "0 'type':'opened','model':'date-only','due':'" + day(20) + "'", "0.4 'type':'started','activity':'a'");
        assertThat(Stream.of(0.5, 1.0, 1.5, 2.0, 2.9)
                        .map(days -> status(day(days)).at("/eta/p50").asText()))
                .containsOnly(day(5));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'activity':'freight','end':'2026-03-22T15:00:00Z'",
                "'end':'2026-03-22T15:00:00Z'",
                "'remaining':'18d7h'"
            })
    void anEstimateMovesTheForecastAndTheAdviceUntilItPasses(String estimate) throws IOException {
        useEvents(
                "0 'type':'opened','model':'leg','due':'" + day(13) + "'",
                "1 'type':'estimated','end':'" + day(5) + "'",
                "2 'type':'estimated'," + estimate);
        assertThat(figure(status(day(1)), "unaidedLateChance")).isLessThan(0.02);
        JsonNode order = status(day(2));
        Instant end = Instant.parse("2026-03-22T15:00:00Z");
        assertThat(order.at("/eta/p50").asText()).isEqualTo(end.toString());
        assertThat(Duration.between(end, Instant.parse(order.at("/eta/p90").asText())))
                .isGreaterThan(
                        Duration.between(Instant.parse(order.at("/eta/p10").asText()), end));
        assertThat(order.at("/plan/freight").asText()).isEqualTo("rush");
        assertThat(status(day(20)).get("flags")).isEmpty();
        assertThat(status(day(21)).at("/flags/freight").asText()).isEqualTo("overdue");
        assertThat(Instant.parse(status(day(21)).at("/eta/p50").asText())).isAfter(Instant.parse(day(22)));
    }

    @Test
    void anEstimateLapsesOnceTheWorkBeforeItCannotMakeIt() throws IOException {
        useEvents(
                "0 'type':'opened','model':'skipped','due':'" + day(99) + "'",
                "0 'type':'estimated','end':'" + day(14) + "'");
        assertThat(status(day(1)).at("/eta/p50").asText()).isEqualTo(day(14));
        assertThat(Instant.parse(status(day(9)).at("/eta/p10").asText())).isAfterOrEqualTo(day(9 + 1 + 10 + 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bicycle", "launch", "plant", "refit"})
    void everyKindWithANetworkFollowsAnEstimateForTheWholeOrder(String model) throws IOException {
        models = Run.MODELS.resolve(model + ".yaml");
        useEvents(
                "0 'type':'opened','model':'" + model + "','due':'" + day(50) + "'",
                "1 'type':'estimated','end':'" + day(70) + "'");
        JsonNode order = status(day(1));
        assertThat(Instant.parse(order.at("/eta/p50").asText())).isBetween(day(68), day(74));
        assertThat(figure(order, "unaidedLateChance")).isGreaterThan(0.9);
        assertThat(order.get("standing").asText()).isEqualTo("at-risk");
    }

    @Test
    void aFloodOfEstimatesDoesNotFillTheOrder() throws IOException {
        List<String> events = new ArrayList<>(List.of("0 'type':'opened','model':'leg'"));
        IntStream.range(0, 15_000).forEach(i -> events.add(i / 2000.0 + " 'type':'estimated','end':'" + day(9) + "'"));
        events.add("9 'type':'completed','activity':'freight'");
        useEvents(events.toArray(String[]::new));
        assertThat(status(day(9)).get("phase").asText()).isEqualTo("finished");
    }
}
