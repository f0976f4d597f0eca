package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Network;
import dev.hasten.solver.Timing;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small files as planners' tools export them, each with a result that was worked out from the file. */
class ExportedSchedulesTest {
    @TempDir
    Path folder;

    private Imported imported(String file, Object... options) {
        return Imported.of(Imported.EXPORTS.resolve(file), folder, options);
    }

    @ParameterizedTest
    @CsvSource({
        "day-hours.xer, 20",
        "short-saturday.xer, 24",
        "remaining-unstarted.xer, 25",
        "p6-export.xlsx, 10",
        "start-on-or-after.xer, 30",
        "manual-task.xml, 30",
        "two-projects-same-ids.xer, 85",
        "lag-24h.xer, 15",
        "seven-day-task.xer, 30",
        "half-days.csv, 2",
        "msp-inactive.csv, 8",
        "msp-long-dates.csv, 8",
        "smartsheet-rows.csv, 10",
        "dates-only.csv, 10",
        "jira.csv, 8",
        "gp-csv-negative-lag.csv, 10",
        "days-and-hours.csv, 4",
        "note-beside-table.xlsx, 8",
        "wbs-summary.csv, 15"
    })
    void theCriticalPathIsThePlannersInEveryKind(String file, double days) {
        for (String kind : Models.importable()) {
            Imported imported = imported(file, "--kind", kind);
            assertThat(imported.report().get("criticalPath").asDouble())
                    .as(kind)
                    .isCloseTo(days, within(1e-6));
            assertThat(imported.dates().path("agree").asBoolean(true))
                    .as(imported.dates().toString())
                    .isTrue();
        }
    }

    @Test
    void shortTasksFollowEachOtherWithinADay() {
        Path model = imported("half-days.csv").model();
        Path log = folder.resolve("simulated.jsonl");
        Run.of("simulate", model, "--runs", 1, "--events", log, "--json").json();
        List<JsonNode> decisions = Run.of("replay", model, log, "--json").json();
        Timing timing = Models.read(model).timing();
        long opened = Instant.parse(decisions.get(0).get("time").asText()).toEpochMilli();
        long ended = Instant.parse(
                        decisions.get(decisions.size() - 1).get("time").asText())
                .toEpochMilli();

        assertThat(Duration.ofMillis(timing.working(ended) - timing.working(opened)))
                .isEqualTo(Duration.ofDays(2));
    }

    @ParameterizedTest
    @CsvSource({
        "cp1252-french.xer, Béton à couler",
        "cp1252-french.xer, Fenêtre arrière",
        "cp1252-one-word.xer, Fit crème tiles"
    })
    void westernNamesKeepTheirAccents(String file, String name) {
        assertThat(imported(file).model()).content(UTF_8).contains(name);
    }

    @Test
    void jirasColumnsMayBeNamedByHand() {
        JsonNode report = imported(
                        "jira.csv",
                        "--column",
                        "id=Issue id",
                        "--column",
                        "alias=Issue key",
                        "--column",
                        "duration=Original Estimate",
                        "--column",
                        "predecessors=Inward issue link (Blocks)")
                .report();
        assertThat(report.get("criticalPath").asDouble()).isEqualTo(8);
        assertThat(report.get("linksExact").asInt()).isEqualTo(2);
    }

    @Test
    void anOutlineNumberMakesASummaryWhoseLinksHoldItsTasks() {
        Imported imported = imported("wbs-summary.csv");
        Network network = Models.read(imported.model()).network();
        assertThat(imported.report().get("summaries").asInt()).isEqualTo(1);
        assertThat(network.ids()).containsExactly("1", "3", "4");
        assertThat(network.predecessors(network.indexOf("3"))).containsExactly(network.indexOf("1"));
    }

    @Test
    void aPrimaveraLayoutHasBandsAndMarksActualDates() {
        Imported imported = imported("p6-layout.csv");
        assertThat(imported.report().get("tasks").asInt()).isEqualTo(2);
        assertThat(imported.status().get("state").fieldNames()).toIterable().containsExactly("A1010");
    }

    @ParameterizedTest
    @CsvSource({
        "remaining-physical.xer, 2026-03-23, 2026-04-20, A",
        "data-date.xer, 2026-04-06, 2026-04-20, B",
        "out-of-sequence.xer, 2026-03-09, 2026-04-06, A"
    })
    void theOrderStandsAtTheDataDateWithWhatRemains(String file, String dataDate, LocalDate end, String open) {
        for (String kind : List.of("expedite", "risk", "reschedule")) {
            JsonNode status = imported(file, "--kind", kind).status();
            assertThat(status.get("time").asText()).as(kind).startsWith(dataDate);
            assertThat(status.get("state").has(open)).as(kind).isTrue();
            assertThat(status.path("assumed")).as(kind).isEmpty();
            // Under reschedule, work also waits for its booking.
            assertThat(Imported.medianEnd(status))
                    .as(kind)
                    .isBetween(end.minusDays(3), end.plusDays(kind.equals("reschedule") ? 7 : 1));
        }
    }

    @ParameterizedTest
    @CsvSource({"remaining-physical.xer", "data-date.xer"})
    void workThatNoLongerFitsIsLateForCertain(String file) {
        assertThat(imported(file).status().at("/figures/unaidedLateChance").asDouble())
                .isEqualTo(1);
    }

    @Test
    void aFinishToFinishLinkBooksItsTaskToEndThen() {
        Path model = imported("ff-chain.csv", "--kind", "reschedule").model();
        assertThat(Run.of("solve", model, "--json")
                        .json()
                        .get(0)
                        .at("/baseline/2")
                        .asInt())
                .isEqualTo(18);
    }

    @ParameterizedTest
    @CsvSource({"expedite", "risk", "npv", "reschedule"})
    void aStartToStartLinkCountsFromTheRealStart(String kind) {
        Imported imported = imported("ss-late-start.csv", "--kind", kind);
        JsonNode status = imported.status();

        assertThat(status.get("time").asText()).startsWith("2026-03-17");
        assertThat(status.get("state").has("2")).isFalse();
        if (!kind.equals("npv")) {
            assertThat(Imported.medianEnd(status)).isBetween(LocalDate.of(2026, 4, 17), LocalDate.of(2026, 4, 22));
        }
        assertThat(imported.status("--until", "2026-03-20T23:00Z").get("state").has("2"))
                .isFalse();
        assertThat(imported.status("--until", "2026-03-23T08:00Z").get("state").has("2"))
                .isTrue();
    }
}
