package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.controller.kafka.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The two commands that {@code learn} prints lead from an export to its open orders. */
@Tag("slow")
class LearntLiveTest extends WithBroker {
    @Test
    void onlyTheOrdersThatWereOpenAreSent() throws IOException {
        Path example = Run.ROOT.resolve("examples/orders.csv");
        Path out = folder.resolve("learnt");
        assertThat(Run.of("learn", example, "-o", out).err()).contains(" --ended-after ");
        Path export = Files.write(
                folder.resolve("next.csv"),
                List.of(
                        "PO number,Supplier,Mode,Value,Order date,Promised date,Shipped,Delivered",
                        "old,Fir Packaging,Road,900,2026-01-05,2026-01-20,2026-01-10,2026-01-15",
                        "ends-later,Fir Packaging,Road,900,2026-02-20,2026-03-10,2026-02-25,2026-03-05",
                        "forgotten,Cedar Plastics,Road,900,2026-01-05,2026-01-20,,"));

        try (Run controller = client.controller("data", out.resolve("models"), "--shadow", "--clock", "events")) {
            Run sent = client.hasten(
                    "send",
                    export,
                    "--mapping",
                    out.resolve("mapping.yaml"),
                    "--wait",
                    "--ended-after",
                    "2026-03-01",
                    "--until",
                    "2026-03-01");

            assertThat(sent.out()).as(sent.err() + controller.err()).startsWith("3 events sent");
            assertThat(Outsider.byOrder(client.read(Topic.DECISIONS))).containsOnlyKeys("ends-later", "forgotten");
        }
        assertThat(client.hasten("send", export, "--ended-after", "2026-03-01").err())
                .contains("--ended-after is for exports");
    }
}
