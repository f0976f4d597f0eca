package dev.hasten.cli;

import static dev.hasten.cli.OneOrder.day;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.schemas.Format;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Orders that share a crew and a van. An event is a day from the start, an order or `-`, and further fields. */
class SharedCapacityTest {
    /** Four units take four days, or two with the crew, for 10 a day. A late day costs the order's `value`. */
    static final String CREW = """
            {name: m, kind: expedite, period: 1d, due: 2, pause: false, silence: 99d, typical: {value: 100},
             shared: {crew: 1}, costs: {late: {value: 1}}, activities: [{id: make, length: 4, efforts: [
               {name: usual, cost: 0, progress: 1}, {name: rush, cost: 10, progress: 2, uses: {crew: 1}}]}]}
            """;

    /** The road takes five days and the van one, for 50. It is on offer for three days. */
    private static final String VAN = """
            {name: m, kind: expedite, period: 1d, due: 1, pause: false, typical: {value: 100}, shared: {van: 1},
             costs: {late: {value: 1}}, activities: [{id: ship, duration: 5,
               efforts: [{name: road, cost: 0, progress: 1}],
               upgrades: [{name: van, fee: 50, duration: 1, until: 2, uses: {van: 1}}]}]}
            """;

    private static final Path CROWD = Run.REFERENCE.resolve("crowd");

    @TempDir
    Path folder;

    private static String opened(double day, String order, int value) {
        return day + " " + order + " 'type':'opened','model':'m','pool':'P','labels':{'value':'" + value + "'}";
    }

    private static String crew(double day, int units) {
        return day + " - 'type':'capacity','pool':'P','id':'c" + day + "','units':{'crew':" + units + "}";
    }

    private Run replay(String model, double until, String option, String... events) throws IOException {
        Path log = Files.write(
                folder.resolve("log.jsonl"),
                Stream.of(events)
                        .map(event -> event.split(" ", 3))
                        .map(parts -> "{'time':'%s',%s%s}"
                                .formatted(
                                        day(Double.parseDouble(parts[0])),
                                        parts[1].equals("-") ? "" : "'order':'" + parts[1] + "',",
                                        parts[2])
                                .replace('\'', '"'))
                        .toList());
        Files.createDirectories(folder.resolve("models"));
        Files.writeString(folder.resolve("models/m.yaml"), model);
        return Run.of("replay", folder.resolve("models"), log, "--until", day(until), "--json", option);
    }

    /** Each decision that commands or proposes anything, as its day, its order and those actions. */
    private List<String> story(String model, double until, String... events) throws IOException {
        return replay(model, until, "--strict", events).json().stream()
                .filter(decision -> !decision.path("commands").isEmpty() || decision.has("proposals"))
                .map(decision -> Duration.between(
                                                Instant.parse(day(0)),
                                                Instant.parse(
                                                        decision.get("time").asText()))
                                        .toHours()
                                / 24.0
                        + " " + decision.get("order").asText()
                        + decision.path("commands").findValuesAsText("action").stream()
                                .map(action -> " " + action)
                                .collect(Collectors.joining())
                        + decision.path("proposals").findValuesAsText("action").stream()
                                .map(action -> " ?" + action)
                                .collect(Collectors.joining()))
                .toList();
    }

    @Test
    void theCrewGoesWhereItSavesMostAndTheOtherOrderCountsOnlyOnWhatIsLeft() throws IOException {
        List<JsonNode> statuses = replay(CREW, 0, "--status", opened(0, "A", 100), opened(0, "B", 300))
                .json();
        JsonNode waiting = statuses.get(0);
        JsonNode crew = statuses.get(2).at("/capacity/0");

        // B has the crew for two days. A then rushes its last two units, and is a day late.
        assertThat(statuses.get(1).at("/plan/make").asText()).isEqualTo("rush");
        assertThat(statuses.get(1).at("/figures/expectedCost").asDouble()).isEqualTo(20);
        assertThat(waiting.at("/plan/make").asText()).isEqualTo("usual");
        assertThat(waiting.at("/figures/expectedCost").asDouble()).isEqualTo(110);
        assertThat(waiting.at("/figures/lateChance").asDouble()).isEqualTo(1);
        assertThat(waiting.at("/etaAdvised/p50").asText()).isEqualTo(day(3));
        assertThat(waiting.at("/sharing/wentFirst").toString()).isEqualTo("[\"B\"]");
        assertThat(crew.at("/holders/0/order").asText()).isEqualTo("B");
        assertThat(crew.at("/waiting/0/order").asText()).isEqualTo("A");
        assertThat(crew.get("oneMoreSaves").asDouble()).isEqualTo(110 - 20);
        for (JsonNode json : statuses) {
            Status status = Json.read(json, Status.class);
            assertThat(Format.decode(Format.AVRO.encode(status), Status.class)).isEqualTo(status);
        }
    }

    @Test
    void aCrewStaysForItsPeriodAndIsGivenUpBeforeTheNextOrderGetsIt() throws IOException {
        String[] events = {
            opened(0, "Z", 100), opened(0.25, "B", 900), "1 Z 'type':'progress','activity':'make','percent':50"
        };

        assertThat(story(CREW, 1.1, events)).containsExactly("0.0 Z rush", "0.25 B usual", "1.0 Z usual", "1.0 B rush");
        assertThat(replay(CREW, 1.1, "--strict", events).json())
                .filteredOn(decision -> decision.at("/sharing/lostPlace").asBoolean())
                .singleElement()
                .satisfies(lost -> assertThat(lost.get("order").asText() + lost.at("/sharing/wentFirst"))
                        .isEqualTo("Z[\"B\"]"));
    }

    @Test
    void aNearTieDoesNotMoveTheCrewAndAClearGainDoes() throws IOException {
        String dearer = "1 B 'type':'changed','labels':{'value':'%d'}";

        assertThat(story(CREW, 9, opened(0, "A", 101), opened(0, "B", 100), dearer.formatted(102)))
                .containsExactly("0.0 A rush", "0.0 B usual");
        assertThat(story(CREW, 9, opened(0, "A", 101), opened(0, "B", 100), dearer.formatted(150)))
                .endsWith("1.0 A usual", "1.0 B rush");
    }

    @Test
    void aCrewThatIsFreedGoesAtOnceToTheOrderThatWaits() throws IOException {
        for (String end : List.of(
                "'type':'cancelled'",
                "'type':'completed','activity':'make'",
                "'type':'declined','activity':'make','effort':'rush'")) {
            assertThat(story(CREW, 0.6, opened(0, "A", 100), opened(0, "B", 300), "0.5 B " + end))
                    .endsWith("0.5 A rush");
        }
    }

    @Test
    void aCrewThatIsReportedElsewhereIsNotCommandedAgain() throws IOException {
        String report = " A 'type':'effort','activity':'make','effort':";

        assertThat(story(
                        CREW,
                        0.8,
                        opened(0, "A", 100),
                        opened(0, "B", 300),
                        "0.25" + report + "'rush'",
                        "0.5" + report + "'usual'"))
                .containsExactly("0.0 A usual", "0.0 B rush", "0.25 B usual", "0.5 B rush");
    }

    @Test
    void capacityChangesFromItsTimeOnAndCanBeRetracted() throws IOException {
        assertThat(story(
                        CREW,
                        0.8,
                        opened(0, "A", 100),
                        opened(0, "B", 300),
                        crew(0.25, 2),
                        crew(0.5, 0),
                        "0.75 - 'type':'retracted','pool':'P','retracts':'c0.5'"))
                .containsExactly(
                        "0.0 A usual",
                        "0.0 B rush",
                        "0.25 A rush",
                        "0.5 A usual",
                        "0.5 B usual",
                        "0.75 A rush",
                        "0.75 B rush");
    }

    @Test
    void anOrderDoesNotCountOnMoreUnitsThanThereAreOrOnAPeriodThatIsMostlyOver() throws IOException {
        JsonNode tooLarge = replay(
                        CREW.replace("uses: {crew: 1}", "uses: {crew: 2}"), 0, "--status", opened(0, "A", 100))
                .json()
                .get(0);
        JsonNode late = replay(CREW, 0.8, "--status", crew(0, 0), opened(0, "A", 100), crew(0.75, 1))
                .json()
                .get(0);

        assertThat(tooLarge.at("/figures/expectedCost").asDouble()).isEqualTo(200);
        assertThat(late.at("/plan/make").asText()).isEqualTo("rush");
        assertThat(late.at("/figures/lateChance").asDouble()).isEqualTo(0.75);
    }

    @Test
    void anOrderThatWaitsHearsWhoHasTheCrewNow() throws IOException {
        assertThat(replay(
                                CREW,
                                0.6,
                                "--status",
                                opened(0, "A", 100),
                                opened(0, "B", 200),
                                opened(0, "C", 900),
                                "0.5 C 'type':'cancelled'")
                        .json()
                        .get(0)
                        .at("/sharing/wentFirst")
                        .toString())
                .isEqualTo("[\"B\"]");
    }

    @Test
    void aVanIsAwayForAPeriodEvenIfItsOrderEnds() throws IOException {
        assertThat(story(
                        VAN,
                        1.6,
                        opened(0, "A", 100),
                        "0.25 A 'type':'completed','activity':'ship'",
                        opened(0.5, "B", 100)))
                .containsExactly("0.0 A van", "0.5 B road", "1.0 B van");
    }

    @Test
    void aProposalKeepsItsUnitsSoThatItsApprovalCanBeFollowed() throws IOException {
        String model = VAN.replace("due: 1,", "due: 1, approveAbove: 10,");
        String approved = " 'type':'approved','activity':'ship','effort':'van'";

        assertThat(story(model, 0.9, opened(0, "A", 100), opened(0, "B", 300), "0.25 A" + approved, "0.5 B" + approved))
                .containsExactly("0.0 A road", "0.0 B road ?van", "0.5 B van");
    }

    @Test
    void modelsShareWithinAPoolAndWithoutOneEachModelIsItsOwn() throws IOException {
        Files.createDirectories(folder.resolve("models"));
        Files.writeString(folder.resolve("models/n.yaml"), CREW.replace("name: m", "name: n"));
        String other = opened(0, "B", 300).replace("'m'", "'n'");
        UnaryOperator<String> noPool = event -> event.replace("'pool':'P',", "");

        assertThat(story(CREW, 0, opened(0, "A", 100), other)).containsExactly("0.0 A usual", "0.0 B rush");
        assertThat(story(
                        CREW,
                        0,
                        noPool.apply(opened(0, "A", 100)),
                        noPool.apply(other),
                        noPool.apply(opened(0, "C", 200))))
                .containsExactlyInAnyOrder("0.0 A usual", "0.0 B rush", "0.0 C rush");
    }

    @Test
    void otherEventsMayNameThePoolEvenBeforeTheOpening() throws IOException {
        String reading = " 'type':'progress','pool':'P','activity':'make','percent':";

        assertThat(replay(
                                CREW,
                                0.5,
                                "--status",
                                "0 A" + reading + 25,
                                opened(0, "A", 1),
                                opened(0, "B", 1),
                                "0.5 B" + reading + 50)
                        .json())
                .extracting(status -> status.at("/state/make").asInt())
                .containsExactly(1, 2, 0);
    }

    @Test
    void whatDoesNotFitIsRejectedWithItsPlaceAndRemedy() throws IOException {
        Files.createDirectories(folder.resolve("models"));
        Files.writeString(
                folder.resolve("models/n.yaml"),
                CREW.replace("name: m", "name: n").replace("period: 1d", "period: 8h"));
        Run run = replay(
                CREW,
                1,
                "--status",
                opened(0, "A", 1),
                opened(0, "B", 1).replace("'m'", "'n'"),
                crew(0.1, 1).replace("crew", "crow"),
                crew(0.2, -1),
                "0.3 - 'type':'capacity','units':{'crew':1}",
                "0.4 A 'type':'started','pool':'P','activity':'bake'");

        assertThat(run.err())
                .contains(
                        "log.jsonl:2: The model `n` has a period of 8h",
                        "log.jsonl:3: No model has `crow` under `shared`. Did you mean `crew`?",
                        "log.jsonl:4: `units.crew`: `-1` is no count",
                        "log.jsonl:5: `pool` is missing",
                        "log.jsonl:6: `bake` is not an activity");
        assertThat(replay(CREW.replace("uses: {crew", "uses: {crow"), 0, "--strict", opened(0, "A", 1))
                        .err())
                .contains("m.yaml:3", "The model has no capacity `crow`");
        assertThat(replay(
                                CREW.replace("progress: 1}", "progress: 1, uses: {crew: 1}}"),
                                0,
                                "--strict",
                                opened(0, "A", 1))
                        .err())
                .contains("m.yaml:3", "is the usual effort");
    }

    @Test
    void anOrderThatIsTooLargeForPricesStillWaitsItsTurnAndCountsOnNothing() throws IOException {
        String large = CREW.replace("length: 4", "length: 4200")
                .replace("progress: 1", "progress: 1050")
                .replace("progress: 2", "progress: 2100");
        List<JsonNode> statuses = replay(large, 0, "--status", opened(0, "A", 100), opened(0, "B", 300))
                .json();

        assertThat(statuses.subList(0, 2))
                .extracting(status -> status.at("/plan/make").asText() + " "
                        + status.at("/figures/expectedCost").asInt())
                .containsExactly("usual 200", "rush 20");
    }

    @Test
    void withAmpleCapacityDecisionsAreThoseOfOrdersThatShareNothing() throws IOException {
        String shared = Files.readString(CROWD.resolve("book-3.yaml")).replace("crew: 1, van: 1", "crew: 60, van: 60");
        Path alone =
                Files.writeString(folder.resolve("alone.yaml"), shared.replaceAll("(?m)^ *(shared|uses):.*\n", ""));
        Path log = folder.resolve("simulated.jsonl");
        assertThat(Run.of("simulate", alone, "--runs", 60, "--events", log).status())
                .isZero();
        Function<Path, List<JsonNode>> decisions = model -> Run.of("replay", model, log, "--json").json().stream()
                .<JsonNode>map(decision -> ((ObjectNode) decision).without("policy"))
                .toList();

        assertThat(decisions.apply(Files.writeString(folder.resolve("shared.yaml"), shared)))
                .hasSizeGreaterThan(180)
                .containsExactlyInAnyOrderElementsOf(decisions.apply(alone));
    }

    @Test
    void aPoolMayHaveOverAThousandOrders() throws IOException {
        String[] events = IntStream.rangeClosed(1, 1500)
                .mapToObj(order -> opened(0, "PO-" + order, 100 + order))
                .toArray(String[]::new);

        assertThat(story(CREW.replace("shared: {crew: 1}", "shared: {crew: 2}"), 0, events))
                .hasSize(1500)
                .filteredOn(line -> line.endsWith("rush"))
                .containsExactly("0.0 PO-1499 rush", "0.0 PO-1500 rush");
    }
}
