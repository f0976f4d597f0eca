package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class PlannersFilesTest {
    @TempDir
    Path folder;

    private static List<NamedCsvRecord> facts(Path set) throws IOException {
        try (CsvReader<NamedCsvRecord> rows = CsvReader.builder().ofNamedCsvRecord(set.resolve("facts.csv"))) {
            return rows.stream().toList();
        }
    }

    @ParameterizedTest
    @CsvSource({"psplib, 84", "rangen, 31"})
    void everyResearchNetworkKeepsItsLinksAndCriticalPath(String name, int files) throws IOException {
        Path set = Run.data(name);
        assertThat(facts(set)).hasSize(files).allSatisfy(facts -> {
            Model model = Models.parse(
                    Run.of("import", set.resolve(facts.getField("file"))).out(), "imported.yaml");
            assertThat(model.criticalPath())
                    .isCloseTo(Double.parseDouble(facts.getField("critical_path")), within(1e-9));
            assertThat(model.network().links()).hasToString(facts.getField("arcs_all"));
        });
    }

    @Test
    void everyPlannersTasksAndLinksAreAccountedFor() throws IOException {
        Path set = Run.data("planner-files");
        assertThat(facts(set)).hasSize(16).allSatisfy(facts -> {
            JsonNode report = Run.of("import", set.resolve(facts.getField("file")), "--json")
                    .json()
                    .get(0);
            assertThat(Stream.of("tasks", "summaries", "links", "linksExact", "linksLeftOut")
                            .map(field -> report.get(field).asText()))
                    .containsExactly(
                            facts.getField("leaf_tasks"),
                            facts.getField("summaries"),
                            facts.getField("links"),
                            facts.getField("FS_no_lag"),
                            "0");
        });
    }

    /** The working days from each file's own start date to its own finish date. */
    @ParameterizedTest
    @CsvSource({"xer/airport.xer, 303", "mspdi/01145024.xml, 79.5"})
    void theCriticalPathIsThePlannersOwn(String file, double days) {
        assertThat(Run.of("import", Run.data("planner-files").resolve(file), "--json")
                        .json()
                        .get(0)
                        .get("criticalPath")
                        .asDouble())
                .isCloseTo(days, within(1e-9));
    }

    @Test
    void everyPlannersDatesAgreeButWhereTheFileContradictsItsCalendar() throws IOException {
        Path set = Run.data("planner-files");
        assertThat(facts(set)).hasSize(16).allSatisfy(facts -> {
            JsonNode dates = Run.of("import", set.resolve(facts.getField("file")), "--json")
                    .json()
                    .get(0)
                    .get("dates");
            boolean worksWeekends = facts.getField("file").equals("pmxml/primavera.xml");
            assertThat(dates.get("summary").asText())
                    .contains(
                            worksWeekends
                                    ? "Sunday, 1999-05-09, a day off in its calendar"
                                    : "The dates agree with the file's.");
        });
    }

    @Test
    void theAirportGoesFromImportToDecisions() {
        Path model = folder.resolve("airport.yaml");
        Path policy = folder.resolve("airport.policy");
        Path log = folder.resolve("log.csv");
        Run.of("import", Run.data("planner-files").resolve("xer/airport.xer"), "-o", model, "--json")
                .json();
        Run.of("solve", model, "-o", policy, "--json").json();
        List<JsonNode> compared = Run.of("simulate", policy, "--runs", 1, "--events", log, "--json")
                .json();
        List<JsonNode> decisions =
                Run.of("replay", policy, log, "--json", "--strict").json();

        assertThat(compared.get(0).get("mean"))
                .isEqualTo(Run.of("simulate", policy, "--runs", 1, "--json")
                        .json()
                        .get(0)
                        .get("mean"));
        assertThat(decisions.get(0).get("plan").has("BA-P1-10")).isTrue();
        assertThat(decisions.get(decisions.size() - 1).get("phase").asText()).isEqualTo("finished");
    }

    @Test
    void recordedProgressReplaysAndTimesWithoutAZoneTakeTheCalendars() throws IOException {
        Path model = folder.resolve("model.yaml");
        Path log = folder.resolve("log.jsonl");
        Run.of(
                        "import",
                        Run.ROOT.resolve("examples/fit-out.csv"),
                        "-o",
                        model,
                        "--events",
                        log,
                        "--zone",
                        "Europe/Berlin",
                        "--json")
                .json();
        Path more = Files.writeString(
                folder.resolve("more.csv"),
                "time,order,type,activity,percent\n13.03.2026 09:00,fit-out,progress,3,60%");
        JsonNode status = Run.of("replay", model, log, more, "--status", "--json", "--strict")
                .json()
                .get(0);
        assertThat(status.get("time").asText()).isEqualTo("2026-03-13T08:00:00Z");
        assertThat(status.at("/state/3").asInt()).isEqualTo(6);
    }
}
