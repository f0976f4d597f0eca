package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class DurabilityTest {
    /** When the events topic's files were synced to disk, from the start of a request up to its answer. */
    private static List<Instant> syncsBeforeTheAnswer(Path folder, Object... options) throws Exception {
        Object[] all = Stream.concat(
                        Stream.of(Run.MODELS.resolve("bicycle.yaml"), "--data", folder, "--broker-port", 0),
                        Stream.of(options))
                .toArray();
        try (Run run = Run.controller(all);
                Recording recording = new Recording()) {
            recording.enable("jdk.FileForce").withoutThreshold();
            recording.start();
            assertThat(run.post("/v1/events", Outsider.event("PO-1", "opened", "'model':'bicycle'"))
                            .statusCode())
                    .isEqualTo(202);
            recording.stop();
            recording.dump(folder.resolve("syncs.jfr"));
        }
        return RecordingFile.readAllEvents(folder.resolve("syncs.jfr")).stream()
                .filter(sync -> String.valueOf(sync.getString("path")).matches(".*hasten\\.events-\\d.\\d+\\.log"))
                .map(sync -> sync.getEndTime())
                .toList();
    }

    @Test
    void anEventIsOnDiskBeforeItIsAccepted(@TempDir Path folder) throws Exception {
        assertThat(syncsBeforeTheAnswer(folder)).isNotEmpty();
    }

    @Test
    void historyMayOptOut(@TempDir Path folder) throws Exception {
        assertThat(syncsBeforeTheAnswer(folder, "--no-sync")).isEmpty();
    }
}
