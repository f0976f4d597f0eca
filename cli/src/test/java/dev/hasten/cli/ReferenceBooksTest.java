package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.expedite.ExpediteWriter;
import dev.hasten.solver.Model;
import dev.hasten.solver.expedite.Capacities;
import dev.hasten.solver.expedite.ExpediteModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Books of four orders that share a crew and a van, whose values were worked out over their joint states. */
class ReferenceBooksTest {
    private static final Path CROWD = Run.REFERENCE.resolve("crowd");

    @TempDir
    Path folder;

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"book-1", "book-2", "book-3", "book-4"})
    void thePolicyIsAtTheJointOptimumAndTheRulesMatchTheirReferenceValues(String book) throws IOException {
        JsonNode right =
                Run.parse(Files.readString(CROWD.resolve("values.json"))).get(book);
        List<JsonNode> lines = Run.of(
                        "simulate",
                        CROWD.resolve(book + ".yaml"),
                        "--from",
                        CROWD.resolve(book + ".jsonl"),
                        "--runs",
                        3000,
                        "--json")
                .json();

        assertThat(lines)
                .extracting(line -> line.get("policy").asText())
                .containsExactly("hasten", "greatest-gain", "earliest-due");
        for (JsonNode line : lines) {
            double value = right.get(
                            line.has("bound") ? "optimum" : line.get("policy").asText())
                    .asDouble();
            assertThat(line.get("mean").asDouble())
                    .isCloseTo(value, within(3 * line.get("standardError").asDouble()));
            assertThat(line.get("standardError").asDouble()).isLessThan(0.006 * value);
        }
        assertThat(lines.get(0).get("bound").asDouble())
                .isBetween(
                        right.get("unlimited").asDouble(), right.get("optimum").asDouble());
    }

    @Test
    void aModelKeepsItsCapacitiesInItsPolicyFileAndWhenItIsWritten() throws IOException {
        ExpediteModel model = (ExpediteModel) Models.read(CROWD.resolve("book-1.yaml"));
        Path file = folder.resolve("book.policy");
        assertThat(Run.of("solve", CROWD.resolve("book-1.yaml"), "-o", file).status())
                .isZero();

        for (Model read : List.of(
                Models.parse(ExpediteWriter.yaml(model), "again.yaml"),
                Models.open(file, ReadOptions.DEFAULTS).model())) {
            assertThat(((ExpediteModel) read).capacities())
                    .isEqualTo(new Capacities(Map.of("crew", 1, "van", 1), Map.of()));
            assertThat(((ExpediteModel) read).activities()).isEqualTo(model.activities());
        }
    }
}
