package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.cli.terminal.ProgressLines;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What {@code solve} does for every kind, and on projects that a rule of thumb would abandon. */
class SolvingTest {
    private static final Path CASES = Run.ROOT.resolve("cli/src/test/resources/approximate");

    @ParameterizedTest
    @MethodSource("dev.hasten.cli.EveryKindTest#examples")
    @Tag("slow")
    void aTimeLimitThatIsNotReachedChangesNothing(Path model) {
        JsonNode limited =
                Run.of("solve", model, "--time-limit", "10h", "--json").json().get(0);

        assertThat(limited.get("value").asDouble())
                .isEqualTo(Models.read(model).solve(SolveOptions.defaults()).value());
    }

    @Test
    void withNoScreenProgressIsALineEveryTenSeconds() {
        List<String> lines = new ArrayList<>();
        AtomicLong seconds = new AtomicLong();
        Progress progress = new ProgressLines(lines::add, () -> seconds.get() * 1_000_000_000);

        while (seconds.incrementAndGet() < 25) {
            progress.report("Solving", seconds.get(), 25);
        }

        assertThat(lines).containsExactly("Solving: 40% after 10 s", "Solving: 80% after 20 s");
    }

    @Test
    void theApproximatePolicyWaitsForTheCheapApproval() {
        JsonNode solved = Run.of("solve", CASES.resolve("npv-abandons.yaml"), "--method", "approximate", "--json")
                .json()
                .get(0);

        assertThat(solved.get("value").asDouble()).isCloseTo(25.43, within(0.01));
    }

    @Test
    @Tag("slow")
    void soDoesAutoOnAProjectThatIsTooWideForOneTable() {
        JsonNode solved = Run.of("solve", CASES.resolve("npv-abandons-wide.yaml"), "--json")
                .json()
                .get(0);

        assertThat(solved.get("method").asText()).isEqualTo("approximate");
        // The 26 forms cost at most 0.26 between them.
        assertThat(solved.get("value").asDouble()).isBetween(25.43 - 0.3, 25.43);
    }
}
