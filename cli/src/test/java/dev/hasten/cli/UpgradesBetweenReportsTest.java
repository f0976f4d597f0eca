package dev.hasten.cli;

import static dev.hasten.cli.OneOrder.day;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Under {@code reportsEvery} the policy sees another state than was reported. Its purchases must still be real. */
class UpgradesBetweenReportsTest {
    private static final String DATES_ONLY = """
            {name: m, kind: expedite, period: 1d, due: 20, pause: false, reportsEvery: 1d,
             costs: {missed: 500}, efforts: [{name: sea, cost: 0, progress: 1}],
             activities: [{id: ship, duration: 10, upgrades: [{name: air, fee: 100, duration: 3, until: %d}]}]}
            """;
    private static final String WEEKLY = """
            {name: m, kind: expedite, period: 1d, due: 9, pause: false, reportsEvery: 7d,
             costs: {late: 500}, efforts: [{name: regular, cost: 0, progress: 1}],
             activities: [{id: make, length: 3},
                          {id: ship, after: [make], duration: 10, upgrades: [{name: air, fee: 100, duration: 2}]}]}
            """;
    private static final String OPENED = "0 'type':'opened','model':'m'";

    @TempDir
    Path folder;

    private List<JsonNode> replay(String model, double until, String... events) throws IOException {
        Path file = Files.writeString(folder.resolve("m.yaml"), model);
        return Run.of("replay", file, OneOrder.log(folder, events), "--until", day(until), "--json", "--strict")
                .json();
    }

    /** A day after the ship has left, the due time is brought forward. */
    private List<JsonNode> withNewDueTime(int onOfferUntil, double due) throws IOException {
        return replay(DATES_ONLY.formatted(onOfferUntil), 2.5, OPENED, "1 'type':'changed','due':'" + day(due) + "'");
    }

    private static List<String> actions(List<JsonNode> decisions) {
        return decisions.stream()
                .flatMap(decision -> decision.get("commands").findValuesAsText("action").stream())
                .toList();
    }

    @Test
    void anOfferThatHasLapsedIsNotAdvised() throws IOException {
        assertThat(actions(withNewDueTime(0, 6))).containsExactly("sea");
    }

    @Test
    void oneIsBoughtOnItsLastDayAndTakesItsWholeTime() throws IOException {
        List<JsonNode> decisions = withNewDueTime(1, 6);
        assertThat(actions(decisions)).containsExactly("sea", "air");
        assertThat(decisions.get(1).at("/commands/0/cost").asDouble()).isEqualTo(100);
        assertThat(decisions.get(1).at("/etaAdvised/p50").asText()).isEqualTo(day(4));
    }

    @Test
    void oneThatWouldEndADayLateIsNotBought() throws IOException {
        assertThat(actions(withNewDueTime(1, 3))).containsExactly("sea");
        assertThat(actions(withNewDueTime(1, 4))).containsExactly("sea", "air");
    }

    @Test
    void oneForWorkThatIsOnlyTakenToHaveBegunHasItsFeeAndItsIdAndStaysBought() throws IOException {
        List<JsonNode> decisions = replay(WEEKLY, 6, OPENED);
        assertThat(actions(decisions)).containsExactly("regular", "air");
        JsonNode command = decisions.get(1).at("/commands/0");
        assertThat(command.path("cost").asDouble()).isEqualTo(100);
        assertThat(command.path("purchase").asText()).endsWith("/ship/air");
    }
}
