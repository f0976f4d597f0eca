package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.reschedule.RescheduleModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@code reschedule} kind as its users meet it. */
class RescheduleKindTest {
    private static final String MODEL = """
            name: chain
            kind: reschedule
            period: 1d
            due: 20
            costs: {late: 100}
            move: {cost: 8, noticeFactor: 0.5}
            activities:
              - {id: dig, duration: 4}
              - {id: pour, after: dig, duration: 2}
            """;
    private static final String OPENED = "time,order,type,model,activity,due\n2026-03-01T00:00:00Z,A,opened,chain,,\n";

    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private List<JsonNode> replay(String model, String events, String... options) throws IOException {
        Object[] fixed = {"replay", file("chain.yaml", model), file("log.csv", OPENED + events), "--json", "--strict"};
        return Run.of(Stream.concat(Stream.of(fixed), Stream.of(options)).toArray())
                .json();
    }

    /** Each command as the day of March, the action, the activity, and any day and cost. */
    private static List<String> commands(List<JsonNode> decisions) {
        return decisions.stream()
                .flatMap(decision -> decision.path("commands")
                        .valueStream()
                        .map(command -> Stream.of(
                                        decision.get("time"),
                                        command.get("action"),
                                        command.get("activity"),
                                        command.get("time"),
                                        command.get("cost"))
                                .filter(Objects::nonNull)
                                .map(field -> field.asText().replaceFirst("2026-03-(..)T.*", "$1"))
                                .collect(Collectors.joining(" "))))
                .toList();
    }

    @Test
    void theFirstDecisionBooksAllAndALateStartMovesWhatFollowsWithNotice() throws IOException {
        List<JsonNode> decisions = replay(MODEL, """
                2026-03-03T00:00:00Z,A,started,,dig,
                2026-03-07T00:00:00Z,A,completed,,dig,
                2026-03-09T00:00:00Z,A,completed,,pour,
                """);

        assertThat(decisions.get(0).get("baseline"))
                .isEqualTo(Run.parse("{\"dig\":\"2026-03-01T00:00:00Z\",\"pour\":\"2026-03-05T00:00:00Z\"}"));
        // Two days, with two days of notice: 8 × 0.5² × 2.
        assertThat(commands(decisions))
                .startsWith("01 book dig 01", "01 book pour 05", "01 start dig")
                .endsWith("07 start pour");
        assertThat(decisions.stream()
                        .flatMap(decision -> decision.findValues("cost").stream())
                        .mapToDouble(JsonNode::asDouble)
                        .sum())
                .isEqualTo(4);
        assertThat(decisions.get(decisions.size() - 1).at("/figures/moveCost").asDouble())
                .isEqualTo(8 * 2 + 4);
    }

    @Test
    void workThatOverrunsIsChasedAndWhatWaitsForItIsNeverStarted() throws IOException {
        assertThat(commands(replay(MODEL, "", "--until", "2026-03-06T12:00:00Z")))
                .endsWith("05 move pour 06 8.0", "05 chase dig", "06 move pour 07 8.0");
    }

    @Test
    void aMoveIsFreeWithEnoughNoticeAndAFeeIsPaidOnceForAStartThatSlips() throws IOException {
        String model = MODEL.replace("{cost: 8, noticeFactor: 0.5}", "{fee: 30, steps: [{notice: 2}]}");
        List<JsonNode> warned =
                replay(model, "2026-03-03T00:00:00Z,A,started,,dig,\n", "--until", "2026-03-04T12:00:00Z");
        List<JsonNode> surprised = replay(model, """
                2026-03-08T00:00:00Z,A,completed,,dig,
                2026-03-10T00:00:00Z,A,completed,,pour,
                """);

        assertThat(commands(warned))
                .filteredOn(command -> command.contains("move"))
                .containsExactly("03 move pour 07 0.0");
        assertThat(commands(surprised))
                .filteredOn(command -> command.contains("move"))
                .containsExactly("08 move pour 08 30.0");
        assertThat(surprised.get(surprised.size() - 1).at("/figures/moveCost").asDouble())
                .isEqualTo(30);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void simulatedProjectsPayTheSameFeesThroughTheEngine(boolean tables) throws IOException {
        String text = MODEL.replace(
                        "{cost: 8, noticeFactor: 0.5}",
                        "{fee: 30, bySize: [1, 9], cost: 20, steps: [{notice: 2, fee: 5}]}")
                .replace("duration: 4", "duration: {2: 3, 4: 2, 7: 1}")
                .replace("due: 20", "due: 4");
        SolveOptions options = SolveOptions.defaults();
        Policy policy = Models.parse(text, "chain.yaml").solve(tables ? options : options.withMemory(0));
        Path stored = Files.write(folder.resolve("chain.policy"), PolicyFile.encode(policy));

        JsonNode closed = Run.of("simulate", stored, "--runs", 30, "--events", folder.resolve("log.csv"), "--json")
                .json()
                .get(0);

        assertThat(closed.get("mean").asDouble())
                .isPositive()
                .isCloseTo(policy.compare(30, 1, Progress.NONE).get(0).mean(), within(1e-9));
    }

    @Test
    void anEarlierDueDatePullsStartsForwardAndTheFirstFigureIsTheSolvers() throws IOException {
        String model = MODEL.replace("duration: 4", "duration: {1: 9, 6: 1}");
        JsonNode solved =
                Run.of("solve", file("chain.yaml", model), "--json").json().get(0);
        List<JsonNode> decisions = replay(model, """
                2026-03-01T06:00:00Z,A,changed,,,2026-03-04T00:00:00Z
                2026-03-02T00:00:00Z,A,completed,,dig,
                """, "--until", "2026-03-02T12:00:00Z");

        assertThat(solved.at("/baseline/pour").asInt()).isEqualTo(6);
        assertThat(solved.at("/buffers/dig").asDouble()).isEqualTo(6 - 1.5);
        assertThat(decisions.get(0).at("/figures/expectedCost").asDouble())
                .isEqualTo(solved.get("value").asDouble());
        assertThat(commands(decisions))
                .anyMatch(command -> command.startsWith("01 move pour"))
                .endsWith("02 start pour");
    }

    @Test
    void aSkippedActivityLosesItsBooking() throws IOException {
        JsonNode status = replay(MODEL, "2026-03-02T00:00:00Z,A,skipped,,pour,\n", "--status")
                .get(0);

        assertThat(status.get("baseline").fieldNames()).toIterable().containsExactly("dig");
    }

    @Test
    void theStatesOfALargeProjectAreANumber() {
        Path model = folder.resolve("large.yaml");
        Run.of("generate", "--kind", "reschedule", "--activities", 500, "-o", model);

        assertThat(Run.of("check", model, "--json").json().get(0).get("states").isNumber())
                .isTrue();
    }

    @Test
    void twoOutputsCannotShareAFile() throws IOException {
        Path both = folder.resolve("both");
        Run solve = Run.of("solve", file("chain.yaml", MODEL), "-o", both, "--report", both);

        assertThat(solve.err()).contains("same file");
        assertThat(both).doesNotExist();
    }

    @Test
    void anOptionForAnotherKindIsRefused() throws IOException {
        assertThat(Run.of("solve", file("chain.yaml", MODEL), "--tolerate", 2).err())
                .contains("--tolerate is for a model of the kind `risk`");
    }

    @Test
    void inShadowOnlyReportedStartsCount() throws IOException {
        JsonNode status = replay(
                        MODEL,
                        "2026-03-03T09:00:00Z,A,started,,dig,\n",
                        "--shadow",
                        "--status",
                        "--until",
                        "2026-03-04T12:00:00Z")
                .get(0);

        assertThat(status.get("state")).isEqualTo(Run.parse("{\"dig\":1}"));
        assertThat(status.at("/baseline/dig").asText()).isEqualTo("2026-03-03T00:00:00Z");
    }

    @Test
    void simulatedProjectsObeyAnApproximatePolicyUnderACalendarAndASettlingTime() throws IOException {
        Path policy = folder.resolve("refit.policy");
        Path model = file(
                "refit.yaml",
                Files.readString(Run.MODELS.resolve("refit.yaml")) + "settle: 2h\ncalendar: {zone: Europe/Berlin}\n");
        Run.of("solve", model, "--method", "approximate", "-o", policy, "--json")
                .json();

        JsonNode closed = Run.of("simulate", policy, "--runs", 40, "--events", folder.resolve("log.csv"), "--json")
                .json()
                .get(0);
        JsonNode direct =
                Run.of("simulate", policy, "--runs", 40, "--json").json().get(0);

        assertThat(closed.get("mean").asDouble())
                .isPositive()
                .isCloseTo(direct.get("mean").asDouble(), within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            duration: 2} | duration: 2, needs: {crane: 1}}    | chain.yaml:9: `crane` is not a resource
            duration: 2} | duration: {1.5: 1, 2: 1}}          | chain.yaml:9: `pour` must take whole periods
            duration: 2} | duration: 2, needs: crane}         | chain.yaml:9: `needs` must give a number for each name
            duration: 2} | duration: 2, move: 300} | Its fields are `cost`, `noticeFactor`, `fee`, `bySize`, `steps`.
            Factor: 0.5  | Factor: 1, steps: [{notice: 3, fee: 9}] | chain.yaml:6: Some moves cost more
            Factor: 0.5  | Factor: 1, bySize: [5, 4]            | chain.yaml:6: The prices in `bySize` must not fall
            Factor: 0.5  | Factor: 1.5                        | chain.yaml:6:
            due: 20      | due: 20\\nscenarios: [{durations: {dgi: 1}}] | Did you mean `dig`?
            """)
    void aBadModelNamesItsLine(String good, String bad, String message) throws IOException {
        Run check = Run.of("check", file("chain.yaml", MODEL.replace(good, bad.replace("\\n", "\n"))));

        assertThat(check.status()).isEqualTo(2);
        assertThat(check.err()).contains(message);
    }

    @Test
    void aPsplibFileBringsItsResources() throws IOException {
        Path model = folder.resolve("j30.yaml");
        Run.of("import", Run.data("psplib").resolve("j30/j301_1.sm"), "--kind", "reschedule", "-o", model);

        assertThat(((RescheduleModel) Models.read(model)).terms().resources().values())
                .containsExactly(12, 13, 4, 12);
    }
}
