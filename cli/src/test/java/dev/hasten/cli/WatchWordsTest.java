package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Decisions from Kafka are worded like those from files, although the command is given no model. */
@Tag("slow")
class WatchWordsTest extends WithBroker {
    @Test
    void watchAndAReplayOfTheTopicNameActivitiesAsAReplayOfFilesDoes() {
        Imported fitOut = Imported.of(Run.ROOT.resolve("examples/fit-out.csv"), folder);
        Path events = fitOut.events();
        String expected = Run.of("replay", fitOut.model(), events).out();
        assertThat(expected).contains("Wiring: carry on");
        try (Run controller = client.controller("data", fitOut.model(), "--clock", "events")) {
            String connection = " --kafka " + client.cluster.servers() + " --prefix " + client.cluster.prefix();
            assertThat(client.hasten("send", events, "--wait").err()).contains("hasten watch --no-follow" + connection);
            assertThat(client.hasten("watch", "--no-follow").out())
                    .as(controller.err())
                    .isEqualTo(expected);
            assertThat(client.hasten("replay", "--from-kafka", "--clock", "events")
                            .out())
                    .isEqualTo(expected);
            assertThat(client.hasten("watch", "--no-follow", "--rejected").err())
                    .contains("Nothing has been rejected.");
        }
    }

    @Test
    void aSenderWhoWaitsHearsWhatTheControllerRejected() throws IOException {
        String header = "time,order,type,model\n";
        Path bad = Files.writeString(folder.resolve("bad.csv"), header + "2026-03-02T08:00:00Z,A,opened,tricycle\n");
        Path good = Files.writeString(folder.resolve("good.csv"), header + "2026-03-02T09:00:00Z,B,opened,bicycle\n");
        try (Run controller = client.controller("data", client.bicycle("1d"), "--clock", "events")) {
            assertThat(client.hasten("send", bad, "--wait").err())
                    .as(controller.err())
                    .contains("bad.csv:2", "tricycle", "The controller rejected 1 event");
            assertThat(client.hasten("send", good, "--wait").err()).doesNotContain("The controller rejected");
        }
    }
}
