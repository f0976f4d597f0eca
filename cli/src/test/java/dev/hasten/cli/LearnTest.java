package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.EventFiles;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.document.Documents;
import dev.hasten.ingest.mapping.Mapping;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Event;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.SolveOptions;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LearnTest {
    private static final Path EXAMPLE = Run.ROOT.resolve("examples/orders.csv");
    private static final Pattern BRIER = Pattern.compile("Brier score of (\\S+) against (\\S+),");

    @TempDir
    Path folder;

    private Run learn(Path export, Object... options) {
        Run run = Run.of(Stream.concat(Stream.of("learn", export, "-o", folder.resolve("out")), Stream.of(options))
                .toArray());
        assertThat(run.status()).as(run.err()).isZero();
        return run;
    }

    private Path write(String name, List<String> lines) throws IOException {
        return Files.write(folder.resolve(name), lines);
    }

    private static double number(Run run, Pattern pattern, int group) {
        return Double.parseDouble(
                pattern.matcher(run.out()).results().findFirst().orElseThrow().group(group));
    }

    private List<Event> events(Path export) {
        Mapping mapping = Mapping.of(Documents.read(folder.resolve("out/mapping.yaml"), ReadOptions.DEFAULTS));
        Batch batch = new Batch();
        EventFiles.read(export, new ReadOptions(null, null, mapping, warning -> {}), batch);
        return batch.events().stream().map(Map.Entry::getKey).toList();
    }

    private List<JsonNode> statuses(Path export, String until) {
        return Run.of(
                        "replay",
                        folder.resolve("out/models"),
                        export,
                        "--mapping",
                        folder.resolve("out/mapping.yaml"),
                        "--shadow",
                        "--status",
                        "--json",
                        "--strict",
                        "--until",
                        until)
                .json();
    }

    @Test
    void theExampleIsGuessedAndItsSlowSupplierFound() throws IOException {
        Run run = learn(EXAMPLE);
        assertThat(run.out())
                .contains(
                        "Order: `PO number`",
                        "Opened: `Order date`",
                        "Due: `Promised date`",
                        "Steps: `Shipped`, `Delivered`",
                        "Labels: `Supplier`, `Mode`, `Value`",
                        "`Status` is Cancelled",
                        "beat the base rate by",
                        "That is a clear gain");
        assertThat(number(run, BRIER, 1)).isLessThan(0.9 * number(run, BRIER, 2));
        assertThat(Files.readString(folder.resolve("out/report.html")))
                .contains("<td>Cedar Plastics</td>", "assumed units");

        Path next = write(
                "next.csv",
                List.of(
                        "PO number,Supplier,Mode,Value,Order date,Promised date,Shipped,Delivered",
                        "quick,Fir Packaging,Road,900,2026-12-01,2026-12-16,,",
                        "slow,Cedar Plastics,Road,900,2026-12-01,2026-12-16,,"));
        List<JsonNode> both = statuses(next, "2026-12-01");
        assertThat(both.get(0).at("/figures/unaidedLateChance").asDouble()).isLessThan(0.15);
        assertThat(both.get(1).at("/figures/unaidedLateChance").asDouble()).isGreaterThan(0.4);

        Policy policy = Models.read(folder.resolve("out/models/orders.yaml")).solve(SolveOptions.defaults());
        assertThat(PolicyFile.id(PolicyFile.decode(PolicyFile.encode(policy)))).isEqualTo(PolicyFile.id(policy));
    }

    @Test
    void anExportAsAGermanSpreadsheetSavesItGivesTheSameModelAndEvents() throws IOException {
        learn(EXAMPLE);
        String clean = Files.readString(folder.resolve("out/models/orders.yaml"));
        List<Event> events = events(EXAMPLE);
        String text = "Open and closed orders\r\n"
                + Files.readString(EXAMPLE)
                        .replace(',', ';')
                        .replace("\n", "\r\n")
                        .replaceAll("(\\d{4})-(\\d\\d)-(\\d\\d)", "$3.$2.$1")
                        .replaceAll("(Road|Sea);(\\d+);", "$1;$2,00;");
        Path saved = Files.writeString(folder.resolve("orders.csv"), text, StandardCharsets.UTF_16);
        learn(saved);
        assertThat(Files.readString(folder.resolve("out/models/orders.yaml"))).isEqualTo(clean);
        assertThat(events(saved)).isEqualTo(events);
    }

    @Test
    void aLaterExportAddsOnlyWhatIsNewAndItsLaterDueDateCounts() throws IOException {
        learn(EXAMPLE);
        String header = "PO number,Supplier,Mode,Value,Order date,Promised date,Shipped,Delivered";
        List<Event> first = events(write("a.csv", List.of(header, "A,Alder Works,Sea,5,2026-12-01,2026-12-30,,")));
        Path second = write("b.csv", List.of(header, "A,Alder Works,Sea,5,2026-12-01,2026-12-30,2026-12-09,"));
        assertThat(events(second)).hasSize(2).containsAll(first);
        Path third = write("c.csv", List.of(header, "A,Alder Works,Sea,5,2026-12-01,2027-01-15,2026-12-09,"));
        assertThat(Run.of(
                                "replay",
                                folder.resolve("out/models"),
                                third,
                                second,
                                "--mapping",
                                folder.resolve("out/mapping.yaml"),
                                "--status",
                                "--json")
                        .json()
                        .get(0)
                        .get("due")
                        .asText())
                .isEqualTo("2027-01-15T23:59:59.999Z");
    }

    @Test
    void ordersThatArriveOnTheirDueDateAreNotAtRiskThatMorning() throws IOException {
        List<String> lines = new ArrayList<>(List.of("id,ordered,due,arrived"));
        for (int i = 0; i < 300; i++) {
            LocalDate due = LocalDate.of(2025, 1, 1).plusDays(i + 20 + i * 7 % 40);
            lines.add(i + "," + LocalDate.of(2025, 1, 1).plusDays(i) + "," + due + ","
                    + due.plusDays(i % 10 == 0 ? 5 : 0));
        }
        lines.add("words,not captured,2025-05-01,2025-05-01");
        lines.add("backwards,2025-06-01,2025-05-01,2025-05-01");
        assertThat(learn(write("spike.csv", lines)).out())
                .contains(
                        "looks as if that date was revised",
                        "1 row left out: `ordered` has no date",
                        "1 row left out: `arrived` is before the opening");
        JsonNode order = statuses(
                        write("next.csv", List.of(lines.get(0), "A,2026-03-01,2026-04-03,")), "2026-04-03T09:00:00Z")
                .get(0);
        assertThat(order.at("/figures/unaidedLateChance").asDouble()).isBetween(0.03, 0.2);
        assertThat(order.at("/eta/p50").asText()).startsWith("2026-04-03");
    }

    @Test
    void openOrdersCountAsLastingAtLeastAsLong() throws IOException {
        List<String> lines = new ArrayList<>(List.of("id,ordered,due,arrived"));
        LocalDate start = LocalDate.of(2025, 1, 1);
        for (int i = 0; i < 400; i++) {
            int opened = i / 8;
            int ended = opened + (i % 2 == 0 ? 5 : 40);
            lines.add(i + "," + start.plusDays(opened) + "," + start.plusDays(opened + 20) + ","
                    + (ended > 50 ? "" : start.plusDays(ended)));
        }
        learn(write("young.csv", lines));
        JsonNode order = statuses(write("next.csv", List.of(lines.get(0), "A,2026-03-01,2026-03-21,")), "2026-03-01")
                .get(0);
        assertThat(order.at("/figures/unaidedLateChance").asDouble()).isCloseTo(0.5, within(0.08));
    }

    @Test
    void aLogAndItsXesGiveTheSameStepsWithoutTheRareOne() throws IOException {
        List<String> table = new ArrayList<>(List.of("Case,Activity,Timestamp"));
        List<String> xes = new ArrayList<>(List.of("<?xml version='1.0'?><log>"));
        for (int i = 0; i < 60; i++) {
            xes.add("<trace><string key='concept:name' value='c" + i + "'/>");
            List<String> course = i % 5 == 0
                    ? List.of("Take", "Cut", "Mend", "Cut", "Pack", "Ship")
                    : List.of("Take", "Cut", "Pack", "Ship");
            for (int step = 0; step < course.size(); step++) {
                Instant time =
                        Instant.parse("2026-01-01T08:00:00Z").plus(Duration.ofHours(30L * i + (50L + i % 7) * step));
                table.add("c" + i + "," + course.get(step) + "," + time);
                xes.add("<event><string key='concept:name' value='%s'/><date key='time:timestamp' value='%s'/></event>"
                        .formatted(course.get(step), time));
            }
            xes.add("</trace>");
        }
        xes.add("</log>");
        assertThat(learn(write("log.csv", table)).out()).contains("Steps: `Cut`, `Pack`, `Ship`", "60 ended orders");
        List<Event> events = events(folder.resolve("log.csv"));
        assertThat(learn(write("log.xes", xes)).out()).contains("Steps: `Cut`, `Pack`, `Ship`");
        assertThat(events(folder.resolve("log.xes"))).hasSize(60 * 4).isEqualTo(events);
    }

    @Test
    void learningAgainKeepsTheCostsAndUpgradesThatWerePutIn() throws IOException {
        learn(EXAMPLE);
        Path file = folder.resolve("out/models/orders.yaml");
        Files.writeString(
                file,
                Files.readString(file)
                        .replace("\"assumed units\"", "EUR\ntypical: {Value: 3000}")
                        .replace("late: 100", "late: 100, missed: {Value: 3%}")
                        .replace("{id: delivered,", "{id: delivered, upgrades: [{name: air, fee: 250, duration: 2}],"));
        assertThat(learn(EXAMPLE).out()).doesNotContain("are assumed");
        assertThat(Files.readString(file))
                .contains("currency: EUR", "missed: {Value: 0.03}", "{name: air, fee: 250, duration: 2}");
    }

    @Test
    void aWrongColumnIsNamedWithTheNearestRightOne() {
        Run run = Run.of("learn", EXAMPLE, "-o", folder, "--milestones", "Shiped,Delivered");
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("--milestones names `Shiped`", "`Shipped`");
    }

    /** The limits are within 0.005 of boosted trees, and a fifth of their days off. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "olist.csv | customer_state,seller_id,price,freight_value | 0.1158 | 7.8",
                "scms.tsv | Country,Vendor,Shipment Mode,Vendor INCO Term,Product Group,Line Item Value | 0.052 | 1.8"
            })
    void realExportsAreForecastAboutAsWellAsByBoostedTrees(String file, String labels, double brier, double daysOff) {
        Run run = learn(Run.data("histories").resolve(file), "--labels", labels);
        assertThat(number(run, BRIER, 1)).isLessThanOrEqualTo(brier);
        assertThat(number(run, Pattern.compile("is (\\S+) days off"), 1)).isLessThanOrEqualTo(daysOff);
        assertThat(number(run, Pattern.compile("(\\d+)% of the ends"), 1)).isGreaterThanOrEqualTo(70);
    }
}
