package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
    private static final Path BICYCLE = Run.MODELS.resolve("bicycle.yaml");

    @TempDir
    Path folder;

    @Test
    void checkGivesTheCriticalPath() {
        JsonNode checked = Run.of("check", BICYCLE, "--json").json().get(0);
        assertThat(checked.get("activities").asInt()).isEqualTo(5);
        assertThat(checked.get("links").asInt()).isEqualTo(4);
        // Frame, paint and assembly, at a unit a day.
        assertThat(checked.get("criticalPath").asDouble()).isCloseTo(5 + 2 + 3, within(1e-9));
    }

    @Test
    void aPolicyFileReplaysLikeItsModel() {
        Path policy = folder.resolve("bicycle.policy");
        String id = Run.of("solve", BICYCLE, "-o", policy, "--json")
                .json()
                .get(0)
                .get("policy")
                .asText();
        List<JsonNode> decisions =
                Run.of("replay", policy, Run.EVENTS, "--json", "--strict").json();
        assertThat(decisions)
                .isNotEmpty()
                .isEqualTo(Run.of("replay", Run.MODELS, Run.EVENTS, "--json").json());
        assertThat(decisions.get(0).get("policy").asText()).isEqualTo(id);
    }

    @Test
    void aModelTooWideForATableGetsAnApproximatePolicyThatTheEngineFollows() {
        Path model = folder.resolve("wide.yaml");
        Path policy = folder.resolve("wide.policy");
        Path log = folder.resolve("log.jsonl");
        assertThat(Run.of("generate", "--kind", "expedite", "--activities", 60, "--order-strength", 0.2, "-o", model)
                        .status())
                .isZero();
        assertThat(Run.of("check", model, "--json").json().get(0).get("fits").asBoolean())
                .isFalse();
        assertThat(Run.of("solve", model, "--method", "exact").err()).contains("too large to solve exactly", " states");
        JsonNode solved = Run.of("solve", model, "-o", policy, "--json").json().get(0);
        assertThat(solved.get("bound").asDouble())
                .isBetween(
                        0.8 * solved.get("value").asDouble(),
                        solved.get("value").asDouble());
        List<JsonNode> rows =
                Run.of("simulate", policy, "--runs", 1000, "--json").json();
        double ours = rows.get(0).get("mean").asDouble();
        assertThat(ours)
                .isCloseTo(
                        solved.get("value").asDouble(),
                        within(4 * rows.get(0).get("standardError").asDouble()));
        assertThat(rows.subList(1, rows.size()))
                .hasSize(3)
                .allSatisfy(rule -> assertThat(rule.get("mean").asDouble()).isGreaterThan(ours));
        assertThat(Run.of("simulate", policy, "--runs", 2, "--events", log, "--json")
                        .json()
                        .get(0)
                        .get("mean"))
                .isEqualTo(Run.of("simulate", policy, "--runs", 2, "--json")
                        .json()
                        .get(0)
                        .get("mean"));
        JsonNode first = Run.of("replay", policy, log, "--json", "--until", SimulateCommand.START)
                .json()
                .get(0);
        assertThat(first.get("method").asText()).isEqualTo("approximate");
        assertThat(first.at("/figures/expectedCost").asDouble())
                .isCloseTo(solved.get("value").asDouble(), withinPercentage(2));
    }

    @Test
    void noOutputOverwritesAnInput() throws IOException {
        Path model = Files.copy(BICYCLE, folder.resolve("m.yaml"));
        assertThat(Run.of("solve", model, "-o", model).status()).isEqualTo(2);
        assertThat(Run.of("simulate", model, "--events", model).status()).isEqualTo(2);
        assertThat(model).hasSameTextualContentAs(BICYCLE);
    }

    @Test
    void aBadLineIsReportedAndKeptAndFailsOnlyAStrictRun() throws IOException {
        String misspelt =
                "{\"time\":\"2026-03-04T08:00:00Z\",\"order\":\"PO-17\",\"type\":\"started\",\"activity\":\"fraem\"}";
        Path log = Files.writeString(
                folder.resolve("log.jsonl"),
                "oops\n" + misspelt + "\n" + misspelt.replace("PO-17", "PO-71") + "\n" + Files.readString(Run.EVENTS));
        Run lenient = Run.of("replay", BICYCLE, log, "--json", "--rejected", folder.resolve("rejected"));
        assertThat(lenient.json())
                .isEqualTo(Run.of("replay", BICYCLE, Run.EVENTS, "--json").json());
        assertThat(lenient.err())
                .contains(
                        "log.jsonl:1: This is not valid JSON",
                        "log.jsonl:2: `fraem` is not an activity",
                        "log.jsonl:3: The order `PO-71` was never opened");
        assertThat(Files.readAllLines(folder.resolve("rejected"))).hasSize(3);
        assertThat(Run.of("replay", BICYCLE, log, "--strict").status()).isEqualTo(2);
    }

    @Test
    void aSimulatedLogReplaysToTheSameLateShare() {
        Path log = folder.resolve("log.jsonl");
        List<JsonNode> results = Run.of(
                        "simulate", Run.MODELS.resolve("raincoat.yaml"), "--runs", 400, "--events", log, "--json")
                .json();
        assertThat(results).extracting(row -> row.get("policy").asText()).startsWith("hasten", "usual");
        List<JsonNode> statuses = Run.of("replay", Run.MODELS, log, "--status", "--strict", "--json")
                .json();
        assertThat(statuses)
                .hasSize(400)
                .allSatisfy(status -> assertThat(status.get("phase").asText()).isEqualTo("finished"));
        assertThat(statuses.stream()
                        .mapToDouble(status -> status.at("/figures/lateChance").asDouble())
                        .average())
                .hasValue(results.get(0).get("lateShare").asDouble());
    }

    @Test
    void optionsComeFromTheEnvironmentUnlessTheyAreGiven() {
        Map<String, String> environment = Map.of("HASTEN_RUNS", "7", "HASTEN_JSON", "true");
        assertThat(Run.with(environment, "simulate", BICYCLE)
                        .json()
                        .get(0)
                        .get("runs")
                        .asInt())
                .isEqualTo(7);
        assertThat(Run.with(environment, "simulate", BICYCLE, "--json", "--runs=9")
                        .json()
                        .get(0)
                        .get("runs")
                        .asInt())
                .isEqualTo(9);
    }

    @Test
    void usersTextCannotSteerTheTerminal() throws IOException {
        Path log = Files.writeString(
                folder.resolve("log.jsonl"), Files.readString(Run.EVENTS).replace("PO-17", "PO\\u001b[2J\\n%s$1"));
        assertThat(Run.of("replay", BICYCLE, log).out())
                .doesNotContain("\u001b")
                .contains("PO\\u001b[2J\\u000a%s$1  Finished");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            solve missing.yaml | missing.yaml: There is no such file
            solve MODEL --threads 0 | from 1 to 1,024
            solve MODEL -o missing/x.policy | no such file or folder
            slove MODEL | Did you mean solve
            replay MODEL | Missing required parameter
            replay MODEL MODEL | The header has no column
            replay LOG MODEL | Keep one model in a file
            replay MODEL LOG --until tomorrow | --until: `tomorrow` is not a time
            replay MODEL LOG --zone Mars | not a time zone
            send LOG --kafka nowhere | Write HOST:PORT
            generate --activities 9 --order-strength 30 | must be from 0 to 1
            generate --activities 9 --kind expidite | Did you mean `expedite`?
            schema events | Did you mean `event`?
            """)
    void badUsageIsExplainedWithoutAStackTrace(String line, String message) {
        Run run = Run.of(Arrays.stream(line.split(" "))
                .map(word -> Map.<String, Object>of("MODEL", BICYCLE, "LOG", Run.EVENTS)
                        .getOrDefault(word, word))
                .toArray());
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message).doesNotContain("Exception");
        assertThat(run.out()).isEmpty();
    }

    @Test
    void theDemosOrdersObeyTheDecisionsFromKafka() {
        List<JsonNode> lines = Run.of("demo", "--orders", 24, "--json").json();
        JsonNode steered =
                lines.stream().filter(line -> line.has("mean")).findFirst().orElseThrow();
        JsonNode direct = Run.of("simulate", Run.MODELS.resolve("sea-import.yaml"), "--runs", 24, "--json")
                .json()
                .get(0);
        assertThat(steered.get("mean").asDouble()).isCloseTo(direct.get("mean").asDouble(), within(1e-9));
        assertThat(lines.stream().filter(line -> line.path("phase").asText().equals("finished")))
                .hasSize(24);
    }
}
