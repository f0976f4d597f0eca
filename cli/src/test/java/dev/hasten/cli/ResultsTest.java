package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The results of a log, against the simulation that made it. */
class ResultsTest {
    private static final int ORDERS = 1500;

    @TempDir
    Path folder;

    private JsonNode results(Path model, Path log, String... options) throws IOException {
        Path report = folder.resolve("results.json");
        Run run = Run.of(Stream.concat(Stream.of("replay", model, log, "--report", report), Stream.of(options))
                .toArray());
        assertThat(run.status()).as(run.err()).isZero();
        return Run.parse(Files.readString(report));
    }

    /**
     * The simulation knows what each order would have cost at the usual effort, with the same luck. The results do not.
     */
    @ParameterizedTest
    @ValueSource(strings = {"sea-import.yaml", "raincoat.yaml"})
    void theEstimatedSavingIsWhatTheSameOrdersSavedInASimulation(String name) throws IOException {
        Path model = Run.MODELS.resolve(name);
        Path log = folder.resolve("log.jsonl");
        Map<String, JsonNode> rules =
                Run.of("simulate", model, "--runs", ORDERS, "--events", log, "--json").json().stream()
                        .collect(Collectors.toMap(rule -> rule.get("policy").asText(), rule -> rule));
        double saved = rules.get("usual").get("mean").asDouble()
                - rules.get("hasten").get("mean").asDouble();

        JsonNode results = results(model, log);

        double estimated = results.at("/total/estimatedSaving")
                        .valueStream()
                        .mapToDouble(JsonNode::asDouble)
                        .sum()
                / ORDERS;
        assertThat(estimated)
                .isCloseTo(
                        saved,
                        within(3 * rules.get("usual").get("standardError").asDouble()));
        assertThat(estimated).isCloseTo(saved, withinPercentage(20));
        assertThat(results.at("/total/onTimeShare").asDouble())
                .isCloseTo(1 - rules.get("hasten").get("lateShare").asDouble(), within(1e-6));
        assertThat(results.get("advice").findValuesAsText("name"))
                .contains("followed")
                .doesNotContain("ignored", "assumed");
        assertThat(results.get("forecasts").has("drift")).isFalse();
    }

    /**
     * The model expects one order in ten to be late. So are the first 300; of the later ones, all from one supplier
     * are.
     */
    private Path drifting(int orders) throws IOException {
        List<String> rows = new ArrayList<>(List.of("time,order,type,model,activity,labels.supplier,labels.reference"));
        for (int order = 0; order < orders; order++) {
            boolean late = order < 300 ? order % 10 == 0 : order % 3 == 0;
            rows.add(OneOrder.day(order) + ",P" + order + ",opened,m,," + (order % 3 == 0 ? "<b>slow" : "steady") + ",R"
                    + order);
            rows.add(OneOrder.day(order + (late ? 4 : 2)) + ",P" + order + ",completed,,ship,,");
        }
        return Files.write(folder.resolve("log.csv"), rows);
    }

    @Test
    void itWarnsOnceTheForecastsDriftAndNamesTheSupplier() throws IOException {
        Path model = Files.writeString(
                folder.resolve("m.yaml"),
                "{name: m, kind: expedite, period: 1d, due: 3, costs: {late:"
                        + " 9}, efforts: [{name: sea, cost: 0, progress: 1}],"
                        + " activities: [{id: ship, duration: {2: 9, 4: 1}}]}");

        assertThat(results(model, drifting(300)).get("forecasts").has("drift")).isFalse();
        JsonNode results = results(model, drifting(510));

        assertThat(results.at("/total/late").asInt()).isEqualTo(30 + 70);
        assertThat(results.at("/forecasts/drift").asText()).contains("were late, where 10% was forecast");
        assertThat(results.get("scorecards").findValuesAsText("label")).containsExactly("supplier");
        JsonNode worst = results.at("/scorecards/0/rows/0");
        assertThat(List.of(
                        worst.get("name").asText(),
                        worst.get("late").asInt(),
                        worst.get("clearlyWorse").asBoolean()))
                .isEqualTo(List.of("<b>slow", 80, true));
        Path page = folder.resolve("report.html");
        assertThat(Run.of("replay", model, drifting(510), "--report", page).status())
                .isZero();
        assertThat(Files.readString(page))
                .contains("The forecasts have drifted", "By supplier", "&lt;b&gt;slow (clearly worse");
    }

    @Test
    void anOrderCountsAsLateOnceItIsPastDueUnlessItIsGivenMoreTime() throws IOException {
        Path model = Run.MODELS.resolve("sea-import.yaml");
        String opened = "0 'type':'opened','model':'sea-import'";

        JsonNode overdue = results(model, OneOrder.log(folder, opened), "--until", OneOrder.day(40))
                .get("total");
        JsonNode extended = results(
                        model, OneOrder.log(folder, opened, "40 'type':'changed','due':'" + OneOrder.day(99) + "'"))
                .get("total");

        assertThat(List.of(
                        overdue.get("open").asInt(), overdue.get("onTimeShare").asInt(-1)))
                .containsExactly(1, 0);
        assertThat(extended.get("orders").asInt()).isZero();
    }
}
