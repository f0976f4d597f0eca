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

/** One crew can do `hull` or `deck`, and `hull` must go first, since `paint` follows it and needs no crew. */
class OverloadedStartTest {
    private static final String MODEL = """
            {name: m, kind: reschedule, period: 1d, due: 6, costs: {late: 100}, resources: {crew: 1},
             activities: [{id: hull, duration: 3, needs: {crew: 1}}, {id: deck, duration: 3, needs: {crew: 1}},
                          {id: paint, after: [hull], duration: 3}]}
            """;
    private static final String OPENED = "0 'type':'opened','model':'m'";

    @TempDir
    Path folder;

    private List<JsonNode> replay(String option, double until, String... events) throws IOException {
        Path model = Files.writeString(folder.resolve("m.yaml"), MODEL);
        return Run.of("replay", model, OneOrder.log(folder, events), "--until", day(until), "--json", option)
                .json();
    }

    private static String event(double day, String type, String activity) {
        return day + " 'type':'" + type + "','activity':'" + activity + "'";
    }

    private static List<String> flags(List<JsonNode> decisions) {
        return decisions.stream()
                .map(decision -> decision.get("flags").toString().replace("\"", ""))
                .toList();
    }

    @Test
    void aStartWithNoCrewFreeIsFlaggedAndChasedUntilTheCrewIsFree() throws IOException {
        List<JsonNode> decisions =
                replay("--strict", 1.8, OPENED, event(1.2, "started", "deck"), event(1.5, "completed", "hull"));

        assertThat(flags(decisions)).containsExactly("{}", "{deck:overloaded}", "{}");
        assertThat(decisions.get(1).get("commands").toString())
                .isEqualTo("[{\"activity\":\"deck\",\"action\":\"chase\"}]");
    }

    @Test
    void commandedWorkKeepsItsCrewEvenIfTheOtherStartedFirst() throws IOException {
        assertThat(flags(replay("--strict", 0.8, OPENED, event(0.2, "started", "deck"), event(0.4, "started", "hull"))))
                .containsExactly("{}", "{deck:overloaded}");
    }

    @Test
    void inShadowTheLaterStartIsFlagged() throws IOException {
        assertThat(flags(replay("--shadow", 0.8, OPENED, event(0.2, "started", "deck"), event(0.4, "started", "hull"))))
                .last()
                .isEqualTo("{hull:overloaded}");
    }

    @Test
    void aStartJustBeforeTheCrewComesFreeIsNotFlagged() throws IOException {
        assertThat(flags(
                        replay("--strict", 3.5, OPENED, event(2.95, "started", "deck"), event(3, "completed", "hull"))))
                .containsOnly("{}");
    }
}
