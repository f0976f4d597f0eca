package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.risk.LateChain;
import dev.hasten.solver.risk.RiskModel;
import dev.hasten.solver.risk.RiskPolicy;
import dev.hasten.solver.risk.WorstCase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limited rework, and the delays that coincide in a {@code risk} model's worst case. */
class CoincidingDelaysTest {
    @TempDir
    Path folder;

    private Path model(int due, String activities) throws IOException {
        return Files.writeString(
                folder.resolve("m.yaml"),
                "{name: m, kind: risk, period: 1d, due: " + due + ", activities: [" + activities + "]}");
    }

    private void assertTakes(String rework, Map<Integer, Double> expected) throws IOException {
        RiskModel read = (RiskModel) Models.read(model(0, "{id: a, duration: 4, rework: " + rework + "}"));
        Distribution duration = read.activities().get(0).duration();

        assertThat(duration.size()).isEqualTo(expected.size());
        expected.forEach(
                (periods, chance) -> assertThat(duration.chanceAbove(periods - 0.5) - duration.chanceAbove(periods))
                        .isCloseTo(chance, within(1e-12)));
    }

    @Test
    void eachPassHasItsOwnChanceAndDurationAndNoneFollowsTheLast() throws IOException {
        assertTakes(
                "[{chance: 0.5, duration: {1: 1, 2: 1}}, {chance: 20%}]",
                Map.of(4, 0.5, 5, 0.2, 6, 0.2, 9, 0.05, 10, 0.05));
        assertTakes("{chance: 0.5, duration: 1, atMost: 2}", Map.of(4, 0.5, 5, 0.25, 6, 0.25));
        assertTakes("{chance: 1, atMost: 1}", Map.of(8, 1.0));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{chance: 0.5, atMost: 101} | at most 100 passes",
                "[{chance: 0.5, atMost: 2}] | `atMost` is not a field here",
                "[{duration: 2}] | `chance` is missing",
                "[{chance: 2}] | is not a chance"
            })
    void badReworkIsRefusedAtItsLine(String rework, String message) throws IOException {
        Path model = model(0, "{id: a, duration: 4, rework: " + rework + "}");

        assertThatThrownBy(() -> Models.read(model)).hasMessageContainingAll("m.yaml:1", message);
    }

    @Test
    void delaysInARowCoincideAndThoseSideBySideTakeTurns() throws IOException {
        Path model = model(
                6,
                "{id: a, duration: {2: 3, 6: 1}}, {id: b, after: a, duration:"
                        + " {3: 3, 5: 1}}, {id: c, duration: {4: 9, 9: 1}}");
        Path page = folder.resolve("risk.html");
        JsonNode cases = Run.of("solve", model, "--json").json().get(0).get("worstCase");

        assertThat(cases.findValuesAsText("activity")).containsExactly("a", "b", "c");
        assertThat(cases.findValues("periods")).extracting(JsonNode::asDouble).containsExactly(6.0, 5.0, 9.0);
        assertThat(cases.findValues("chance")).extracting(JsonNode::asDouble).containsExactly(0.25, 0.1);
        assertThat(Run.of("solve", model, "--report", page).out())
                .contains("with a chance of 25%, late by 5.0: a takes 6.0 (usually 3.0), b takes 5.0 (usually 3.5).");
        assertThat(Files.readString(page)).contains("Which delays coincide", "c takes 9.0 (usually 4.5)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"chen", "random-due", "random-makespan"})
    void theChainsMakeUpTheWorstCaseAlsoFromAPolicyFile(String name) {
        RiskModel model = (RiskModel) Models.read(Run.REFERENCE.resolve("risk/" + name + ".yaml"));
        RiskPolicy solved = model.solve(SolveOptions.defaults());

        for (RiskPolicy policy : List.of(solved, (RiskPolicy) PolicyFile.decode(PolicyFile.encode(solved)))) {
            List<LateChain> chains = policy.lateChains();
            assertThat(chains.stream()
                            .mapToDouble(chain -> chain.chance() * chain.tardiness())
                            .sum())
                    .isCloseTo(solved.value(), within(1e-6));
            assertThat(chains.stream().mapToDouble(LateChain::chance).sum())
                    .isCloseTo(solved.worst().lateChance(), within(1e-6));
            assertThat(chains).allMatch(chain -> chain.tardiness() > -1e-9);
        }
    }

    @Test
    void withNoTimeTheBoundsHoldTheWorstCaseBetweenThem() {
        RiskModel model = (RiskModel) Models.read(Run.REFERENCE.resolve("risk/random-due.yaml"));
        WorstCase hurried =
                model.solve(SolveOptions.defaults().withSecondsLeft(() -> 0)).worst();

        assertThat(model.solve(SolveOptions.defaults()).value())
                .isBetween(hurried.lower() - 1e-9, hurried.upper() + 1e-9);
    }
}
