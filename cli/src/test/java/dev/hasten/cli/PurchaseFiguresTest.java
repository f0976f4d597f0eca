package dev.hasten.cli;

import static dev.hasten.cli.OneOrder.day;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Ten days by sea miss the due date, which costs 500. Air takes three days for a fee of 150, and so saves 350. */
class PurchaseFiguresTest {
    private static final String MODEL = """
            {name: m, kind: expedite, period: 1d, due: 6, pause: false, confirm: %s, costs: {missed: 500},
             efforts: [{name: sea, cost: 0, progress: 1}],
             activities: [{id: ship, duration: 10, upgrades: [{name: air, fee: 150, duration: 3, until: 9}]}]}
            """;
    private static final String OPENED = "0 'type':'opened','model':'m'";

    @TempDir
    Path folder;

    private List<JsonNode> replay(boolean confirm, String option, double until, String... events) throws IOException {
        Path model = Files.writeString(folder.resolve("m.yaml"), MODEL.formatted(confirm));
        return Run.of("replay", model, OneOrder.log(folder, events), "--until", day(until), "--json", option)
                .json();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStatusThatStillAsksForAPurchaseSaysWhatThatSaves(boolean confirm) throws IOException {
        // With three days left, the purchase cannot be put off any longer.
        JsonNode status = replay(confirm, "--status", 0.5, OPENED + ",'due':'" + day(3) + "'")
                .get(0);

        assertThat(status.at("/asks/0/action").asText()).isEqualTo("air");
        assertThat(status.at("/figures/saving").asDouble()).isEqualTo(350);
    }

    @ParameterizedTest
    @ValueSource(strings = {"'type':'effort','effort':'air'", "'type':'started'"})
    void onceThePurchaseOrItsWorkIsReportedNothingIsLeftToSave(String report) throws IOException {
        JsonNode status = replay(
                        false, "--status", 0.5, OPENED + ",'due':'" + day(3) + "'", "0.2 'activity':'ship'," + report)
                .get(0);

        assertThat(status.get("asks")).isEmpty();
        assertThat(status.at("/figures/saving").asDouble(-1)).isZero();
    }

    @Test
    void aPurchaseThatClearsAFlagStillShowsItsFeeAndItsSaving() throws IOException {
        // The ship is ten days overdue when the order gets a due time that only air is sure to meet.
        List<JsonNode> decisions = replay(
                false,
                "--strict",
                20.5,
                OPENED + ",'due':'" + day(999) + "'",
                "20 'type':'changed','due':'" + day(23) + "'");
        JsonNode buying = decisions.get(decisions.size() - 1);

        assertThat(decisions.get(decisions.size() - 2).at("/flags/ship").asText())
                .isEqualTo("overdue");
        assertThat(buying.get("flags")).isEmpty();
        assertThat(buying.at("/commands/0/action").asText()).isEqualTo("air");
        assertThat(buying.at("/figures/expectedCost").asDouble()).isEqualTo(150);
        double fineAvoided = 500 * buying.at("/figures/unaidedLateChance").asDouble();
        assertThat(buying.at("/figures/saving").asDouble()).isPositive().isCloseTo(fineAvoided - 150, within(1e-3));
    }
}
