package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.Models;
import dev.hasten.solver.expedite.ExpediteModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class HistoryTest {
    private static final String MODEL = """
            {name: m, kind: expedite, period: 1d, due: 14, costs: {late: 60}, pause: false, activities: [
              {id: make, length: 12,
               efforts: [{name: regular, cost: 0, progress: %s}, {name: fast, cost: 9, progress: %s}]},
              {id: ship, after: make, duration: %s, efforts: [{name: regular, cost: 0, progress: 1}]}]}
            """;

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void aLogThatEndsMidwayGivesBackEachEffortAndTheDuration() throws IOException {
        Path truth = write("truth.yaml", MODEL.formatted("{0: 1, 1: 2, 2: 1}", "{1: 1, 3: 3}", "{2: 3, 9: 1}"));
        Path log = folder.resolve("log.jsonl");
        Run.of("simulate", truth, "--runs", 20_000, "--events", log, "--json").json();
        Path guess = write("guess.yaml", MODEL.formatted("{1: 1, 4: 1}", "{2: 1, 3: 1}", "5"));
        // Of the shipments by then, a large share of the slow ones are still on their way.
        List<JsonNode> report = Run.of(
                        "fit", guess, log, "-o", folder.resolve("fitted"), "--until", "2026-01-27T08:00:00Z", "--json")
                .json();

        ExpediteModel fitted = (ExpediteModel) Models.read(folder.resolve("fitted/guess.yaml"));
        assertThat(fitted.activity(0).efforts().get(0).progress(0).mean()).isCloseTo(1, within(0.05));
        assertThat(fitted.activity(0).efforts().get(1).progress(0).mean()).isCloseTo(2.5, within(0.05));
        assertThat(fitted.activity(1).duration().chanceAbove(5)).isCloseTo(0.25, within(0.04));
        assertThat(report.get(2).get("censored").asInt()).isGreaterThan(200);
    }

    @Test
    void eachOrderIsSolvedForItsOwnPlanAndAgainWhenThatChanges() throws IOException {
        Path model = write("m.yaml", """
                {name: m, kind: expedite, period: 1d, due: 5, efforts: [{name: go, cost: 1, progress: 1}], pause: false,
                 activities: [{id: a, duration: 3, durationByPlan: {2: {2: 1, 4: 1}}}]}""");
        Path log = write("log.csv", """
                time,order,type,model,planned.a
                2026-03-02T00:00Z,none,opened,m,
                2026-03-02T00:00Z,short,opened,m,2d
                2026-03-02T00:00Z,=long,opened,m,2d
                2026-03-02T01:00Z,=long,changed,,4d
                """);
        List<JsonNode> statuses =
                Run.of("replay", model, log, "--status", "--json").json();
        assertThat(statuses)
                .extracting(
                        status -> status.at("/figures/expectedCost").asDouble(),
                        status -> status.at("/figures/unaidedLateChance").asDouble(),
                        status -> status.has("planHash"))
                .containsExactly(tuple(6.0, 0.5, true), tuple(3.0, 0.0, false), tuple(3.0, 0.0, true));
        assertThat(statuses.get(0).get("planHash")).isNotEqualTo(statuses.get(2).get("planHash"));
        assertThat(Run.of("replay", model, log, "--status", "--csv")
                        .out()
                        .lines()
                        .toList()
                        .get(1))
                .startsWith("'=long/1772409600/2,'=long,2,")
                .contains(",6,0,0.5,0.5,,0,at-risk,");
    }

    @Test
    void theReportCountsByHandAndKeepsTextAsText() throws IOException {
        Path model = write("m.yaml", """
                {name: m, kind: expedite, period: 1d, due: 2, efforts: [{name: go, cost: 1, progress: 1}],
                 pause: false, activities: [{id: <img>, duration: {1: 3, 3: 1}}]}""");
        Path log = write("log.csv", """
                time,order,type,model,activity
                2026-03-02T00:00Z,1,opened,m,
                2026-03-02T00:00Z,2,opened,m,
                2026-03-02T12:00Z,1,completed,,<img>
                2026-03-05T00:00Z,2,completed,,<img>
                """);
        assertThat(Run.of("replay", model, log, "--shadow", "--report", folder.resolve("r.html"))
                        .status())
                .isZero();
        // Both were given 25%, and one was late: (0.25² + 0.75²) / 2. After a day, the late one was sure to be.
        assertThat(Files.readString(folder.resolve("r.html")).replaceAll("(?s)<script>.*", ""))
                .doesNotContain("<img>", "://")
                .containsPattern("At the opening</td>.{0,60}>0\\.313<")
                .contains("at least 1.0 days before", "<td>&lt;img&gt;</td>");
    }

    @Test
    void laterAirShipmentsAreForecastFromEarlierOnes() throws IOException {
        Path cargo = Run.data("cargo2000");
        List<String> lines = Files.readAllLines(cargo.resolve("events-with-airports.csv"));
        Map<Boolean, List<String>> early = lines.stream()
                .skip(1)
                .collect(Collectors.partitioningBy(line -> Integer.parseInt(line.split("[.]", 2)[0]) <= 1752));
        Function<Boolean, String> log = part -> lines.get(0) + "\n" + String.join("\n", early.get(part));
        Run.of(
                        "fit",
                        cargo.resolve("models"),
                        write("early.csv", log.apply(true)),
                        "-o",
                        folder.resolve("fitted"),
                        "--json")
                .json();
        Run replay = Run.of(
                "replay",
                folder.resolve("fitted"),
                write("later.csv", log.apply(false)),
                "--shadow",
                "--report",
                folder.resolve("r.html"));
        assertThat(replay.status()).as(replay.err()).isZero();

        List<Double> scores = Pattern.compile(">\\d{3}</td><td class=\"number\">(0\\.\\d+)<")
                .matcher(Files.readString(folder.resolve("r.html")))
                .results()
                .map(found -> Double.valueOf(found.group(1)))
                .toList();
        assertThat(scores.get(0)).isLessThanOrEqualTo(0.165);
        assertThat(scores.get(1)).isLessThanOrEqualTo(0.160);
    }
}
