package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A portfolio whose own rule lets orders pile up still works with every command, and never shows a cost. */
class UnstableRuleTest {
    /** Each machine has 80% of the work that it can do. If last steps go first, only one of those runs at a time. */
    private static final String SHOP = """
            {name: m, kind: portfolio, period: 1h, rule: BD-GC-U, resources: {m1: 1, m2: 1}, types: [
              {id: A, arrivalRate: 1, holding: 1, activities: [
                {id: in, resource: m1, mean: 0.1}, {id: out, after: in, resource: m2, mean: 0.7}]},
              {id: B, arrivalRate: 1, holding: 1, activities: [
                {id: in, resource: m2, mean: 0.1}, {id: out, after: in, resource: m1, mean: 0.7}]}]}""";

    @TempDir
    Path folder;

    private Path model;

    @BeforeEach
    void writeTheModel() throws IOException {
        model = Files.writeString(folder.resolve("m.yaml"), SHOP);
    }

    @Test
    void solveNamesItAndGivesTheRemedy() throws IOException {
        Path page = folder.resolve("m.html");
        JsonNode solved =
                Run.of("solve", model, "--json", "--report", page).json().get(0);

        assertThat(solved.get("method").asText()).isEqualTo("BD-GC-U");
        assertThat(solved.get("unstable").asBoolean()).isTrue();
        assertThat(solved.get("value").isNull()).isTrue();
        assertThat(solved.toString()).doesNotContain("Infinity");
        assertThat(Files.readString(page)).contains("is unstable in this shop");
        assertThat(Run.of("solve", model).out())
                .contains("`BD-GC-U` is unstable", "Remove `rule`")
                .doesNotContain("Infinity");
    }

    @Test
    void itsStoredPolicyDecidesAndIsSimulatedWithNoMean() throws IOException {
        Path policy = folder.resolve("m.policy");
        Run.of("solve", model, "-o", policy);
        Path log = Files.writeString(folder.resolve("log.csv"), """
                time,pool,model,order,type,orderType
                2026-03-02T08:00:00Z,P,m,PO-1,opened,A
                """);

        Run replay = Run.of("replay", policy, log, "--json");
        JsonNode decision = replay.json().get(0);
        JsonNode throughTheEngine = Run.of("simulate", policy, "--runs", 20, "--events", folder.resolve("e"), "--json")
                .json()
                .get(0);

        assertThat(replay.err()).contains("`BD-GC-U` is unstable");
        assertThat(decision.at("/plan/PO-1~1in").asText()).isEqualTo("start");
        assertThat(decision.get("figures").fieldNames()).toIterable().containsExactly("openOrders", "unstable");
        assertThat(throughTheEngine.get("unstable").asBoolean()).isTrue();
        assertThat(throughTheEngine.has("mean")).isFalse();
    }
}
