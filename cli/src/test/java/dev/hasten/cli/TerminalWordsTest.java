package dev.hasten.cli;

import static dev.hasten.cli.OneOrder.day;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What people read in the terminal: names, dates and money, the columns of each kind, and the next step. */
class TerminalWordsTest {
    /** Four days of work are due in two. Two days of overtime cost 2 × 30, and avoid two late days at 500. */
    private static final String RUSHED = """
            name: m
            kind: expedite
            period: 1d
            currency: EUR
            due: 2
            costs: {late: 500}
            pause: false
            efforts: [{name: regular, cost: 0, progress: 1}, {name: overtime, cost: 30, progress: 2}]
            activities: [{id: a1, name: Wiring, length: 4}]
            """;

    @TempDir
    Path folder;

    private Path model(String text) throws IOException {
        return Files.writeString(folder.resolve("m.yaml"), text);
    }

    private Path opening(String model) throws IOException {
        return OneOrder.log(folder, "0 'type':'opened','model':'" + model + "'");
    }

    @Test
    void aDecisionSaysWhatToDoWhenTheOrderEndsAndWhatThatSaves() throws IOException {
        assertThat(Run.of("replay", model(RUSHED), opening("m")).out().lines())
                .containsExactly("02 Mar 2026 08:00 UTC  A  Switch Wiring to overtime."
                        + " At risk: expected 6 Mar 2026, late chance 100%."
                        + " With the advice: 4 Mar 2026, late chance 0%, saving 940 EUR.");
    }

    @Test
    void activitiesWithOneNameAreToldApartByTheirIds() throws IOException {
        String twoFloors = RUSHED.replace("length: 4}", "length: 4}, {id: a2, name: Wiring, length: 1}");
        assertThat(Run.of("replay", model(twoFloors), opening("m")).out())
                .contains("Switch Wiring (a1) to overtime.", "Wiring (a2): carry on");
    }

    @Test
    void anImportSaysThatItsFileRecordsNoProgress() throws IOException {
        Path plan = Files.writeString(folder.resolve("plan.csv"), "ID,Name,Duration,Start\n1,Dig,3d,2026-03-02\n");
        Path events = folder.resolve("events.jsonl");
        assertThat(Run.of("import", plan, "--events", events).err()).contains("The file records no progress");
        Path underWay = Run.ROOT.resolve("examples/fit-out.csv");
        assertThat(Run.of("import", underWay, "--events", events, "--data-date", "2026-03-09")
                        .err())
                .doesNotContain("no progress");
    }

    @Test
    void timesAreInTheZoneThatIsGivenAndCsvKeepsIdsAndUtc() throws IOException {
        Path model = model(RUSHED);
        assertThat(Run.of("replay", model, opening("m"), "--zone", "Asia/Tokyo").out())
                .startsWith("02 Mar 2026 17:00 JST");
        assertThat(Run.of("replay", model, opening("m"), "--zone", "Asia/Tokyo", "--csv")
                        .out())
                .contains(day(0), ",overtime a1,")
                .doesNotContain("Wiring");
    }

    @Test
    void anImportedScheduleShowsItsTasksByNameAndNoWaits() {
        Imported fitOut = Imported.of(Run.ROOT.resolve("examples/fit-out.csv"), folder);
        String decisions = Run.of("replay", fitOut.model(), fitOut.events()).out();
        String status =
                Run.of("replay", fitOut.model(), fitOut.events(), "--status").out();
        assertThat(decisions).contains("Wiring: carry on", "Chase Order joinery, which has given no sign");
        assertThat(status).contains("Wiring (30% done): carry on");
        assertThat(decisions + status).doesNotContain("3.start+8d", "Wait after", "regular");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bicycle | Cost to come            | Worth
            launch  | Worth                   | Late chance
            plant   | Late if delays coincide | Cost
            customs | Cost to come            | Due
            foundry | Order/activity          | Cost
            """)
    void theStatusTableHasTheColumnsOfItsKind(String model, String has, String lacks) throws IOException {
        String pooled = model.equals("foundry") ? ",'pool':'P','orderType':'small'" : "";
        Path log = OneOrder.log(folder, "0 'type':'opened','model':'" + model + "'" + pooled);
        List<String> table = Run.of("replay", Run.MODELS.resolve(model + ".yaml"), log, "--status")
                .out()
                .lines()
                .toList();
        assertThat(table).hasSize(2);
        assertThat(table.get(0)).contains(has).doesNotContain(lacks);
    }

    @Test
    void checkAndSolveSpeakOfDaysAndMoney() throws IOException {
        Path model = model(RUSHED);
        assertThat(Run.of("check", model).out())
                .contains("4 days, at mean durations", "2 days after an order opens")
                .doesNotContain("Finished sets", "heap");
        assertThat(Run.of("solve", model).out()).containsPattern("Expected cost +60 EUR");
    }

    @Test
    void theStandardErrorOfOneRunIsUnknownInEveryForm() throws IOException {
        Path model = model(RUSHED);
        assertThat(Run.of("simulate", model, "--runs", 1).out()).containsPattern("hasten +60.00 +unknown");
        assertThat(Run.of("simulate", model, "--runs", 1, "--csv").out()).containsPattern("hasten,1,60(\\.0)?,,");
        assertThat(Run.of("simulate", model, "--runs", 1, "--json").json())
                .isNotEmpty()
                .allMatch(row -> row.get("standardError").isNull());
        assertThat(Run.of("simulate", model, "--from", opening("m"), "--runs", 1, "--json")
                        .json())
                .isNotEmpty()
                .allMatch(row -> row.get("standardError").isNull());
        assertThat(Run.of("simulate", model, "--runs", 2, "--json").json())
                .allMatch(row -> row.get("standardError").isNumber());
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void theNextStepIsQuotedForAShellAndKeepsTheOptionsThatItNeeds() throws IOException {
        Path model = Files.writeString(folder.resolve("Ann's $model.yaml"), RUSHED);
        Run run = Run.of("check", model, "--encoding", "UTF-8");
        assertThat(run.err().lines())
                .endsWith(
                        "Next, work out its policy:",
                        "  hasten solve '" + folder + "/Ann'\\''s $model.yaml' --encoding UTF-8");
        assertThat(run.out()).doesNotContain("Next");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void followingTheNextStepsLeadsFromAScheduleToItsStatusAndAReport() {
        Run run = Run.of(
                "import",
                Run.ROOT.resolve("examples/fit-out.csv"),
                "-o",
                folder.resolve("m.yaml"),
                "--events",
                folder.resolve("progress.jsonl"));
        run = runNextStep(run);
        assertThat(run.out()).contains("Expected end");
        assertThat(runNextStep(run).err()).contains("Next, open " + folder.resolve("report.html"));
        assertThat(folder.resolve("report.html")).exists();
    }

    private Run runNextStep(Run earlier) {
        List<String> lines = earlier.err().lines().toList();
        Run run = Run.of(Stream.of(lines.get(lines.size() - 1).strip().split(" "))
                .skip(1)
                .map(word -> word.equals("report.html") ? folder.resolve(word) : word)
                .toArray());
        assertThat(run.status()).as(run.err()).isZero();
        return run;
    }

    @ParameterizedTest
    @CsvSource({"check, --json", "solve, --json", "simulate, --json", "simulate, --csv"})
    void outputForScriptsHasNoNextStep(String command, String form) throws IOException {
        Run run = Run.of(command, model(RUSHED), form);
        assertThat(run.out()).isNotEmpty();
        assertThat(run.out() + run.err()).doesNotContain("Next");
    }

    static Stream<String> commands() {
        return Run.of("--help")
                .out()
                .lines()
                .dropWhile(line -> !line.equals("Commands:"))
                .skip(1)
                .takeWhile(line -> !line.isEmpty())
                .filter(line -> line.matches(" {2}\\w.*"))
                .map(line -> line.strip().split(" ", 2)[0])
                .filter(command -> !command.equals("help"));
    }

    @ParameterizedTest
    @MethodSource("commands")
    void everyCommandsHelpEndsWithAnExampleOfItsOwnOptionsAndOfRealFiles(String command) {
        String[] help = Run.of(command, "--help").out().split("Example:");
        assertThat(help[1].strip()).startsWith("hasten " + command);
        for (String word : help[1].strip().split("\\s+")) {
            if (word.startsWith("-")) {
                assertThat(help[0]).contains(word);
            } else if (word.startsWith("examples/")) {
                assertThat(Run.ROOT.resolve(word)).exists();
            }
        }
    }

    @Test
    void checkWarnsOfAnEffortThatUsesMoreThanIsShared() throws IOException {
        String model = RUSHED.replace("progress: 2}", "progress: 2, uses: {crew: 2}}");
        Run tooFew = Run.of("check", model(model + "shared: {crew: 1}\n"), "--json");
        assertThat(tooFew.json()).hasSize(1);
        assertThat(tooFew.err())
                .contains("Warning: ", "m.yaml: `overtime` of `a1` uses 2 of `crew`, but `shared` gives 1.");
        assertThat(Run.of("check", model(model + "shared: {crew: 2}\n")).err()).doesNotContain("Warning");
    }

    /** The broker's address is malformed, which would be the complaint if it were looked at first. */
    @ParameterizedTest
    @CsvSource({"--ended-after", "--until"})
    void sendChecksItsTimesBeforeItTurnsToKafka(String option) throws IOException {
        List<String> rows =
                Files.readAllLines(Run.ROOT.resolve("examples/orders.csv")).subList(0, 20);
        Path export = Files.write(folder.resolve("orders.csv"), rows);
        assertThat(Run.of("learn", export, "-o", folder).status()).isZero();
        Run run = Run.of(
                "send", export, "--mapping", folder.resolve("mapping.yaml"), option, "lately", "--kafka", "nowhere");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(option + ": `lately` is not a time");
    }

    @Test
    void aStartThatOverloadsAPoolsResourceIsExplained() throws IOException {
        Path model = model("""
                kind: portfolio
                period: 1h
                maxOrders: 3
                resources: {mill: 1}
                types: [{id: part, arrivalRate: 0.5, holding: 1, activities: [{id: cut, resource: mill, mean: 1}]}]
                """);
        Path log = Files.writeString(folder.resolve("log.csv"), """
                time,order,type,model,pool,orderType,activity
                2026-03-02T00:00:00Z,A,opened,m,shop,part,
                2026-03-02T00:01:00Z,A,started,,shop,,cut
                2026-03-02T00:02:00Z,B,opened,m,shop,part,
                2026-03-02T00:03:00Z,B,started,,shop,,cut
                """);
        assertThat(Run.of("replay", model, log).out()).contains("Chase cut of B, which was started although");
        assertThat(Run.of("replay", model, log, "--status").out()).containsPattern("B/cut +in work +overloaded");
    }
}
