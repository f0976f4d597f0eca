package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.replay.Replay;
import dev.hasten.ingest.EventFiles;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Json;
import dev.hasten.solver.SolveOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds every decision, status record and rejection on the reference logs to a hash, so that none changes by accident.
 * After a correction that is meant to change them, {@code -Dpin} writes the hashes anew.
 */
class PinnedDecisionsTest {
    private static final Path PINS = Run.ROOT.resolve("cli/src/test/resources/pinned-decisions.txt");

    private final Map<String, String> hashes = new TreeMap<>();

    @TempDir
    Path folder;

    private void replay(String name, Path models, Path log) throws Exception {
        Catalog catalog = Catalog.of(Models.openAll(models, ReadOptions.DEFAULTS).stream()
                .map(file -> Kinds.name(file.policy(SolveOptions.defaults())))
                .toList());
        Batch batch = new Batch();
        EventFiles.read(log, ReadOptions.DEFAULTS, batch);
        for (Settings settings :
                List.of(Settings.HISTORY, Settings.HISTORY.inShadow().withStatuses(), Settings.LIVE)) {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            AtomicInteger count = new AtomicInteger();
            Consumer<Object> output = message -> {
                digest.update(Json.bytes(message));
                count.incrementAndGet();
            };
            Replay replay =
                    new Replay(catalog, settings, output::accept, rejection -> output.accept(rejection.reason()));
            replay.onStatus(output::accept);
            batch.events().forEach(entry -> replay.accept(entry.getKey(), entry.getValue()));
            replay.advanceTo(Instant.parse("2030-01-01T00:00:00Z"));
            String mode = settings.live() ? "live" : settings.shadow() ? "shadow" : "history";
            hashes.put(name + " " + mode, count + " " + HexFormat.of().formatHex(digest.digest(), 0, 12));
        }
    }

    @Test
    void theReferenceLogsGiveWhatTheyGave() throws Exception {
        replay(
                "tracking",
                Run.REFERENCE.resolve("tracking/jacket.yaml"),
                Run.REFERENCE.resolve("tracking/events.jsonl"));
        replay("sensors", Run.MODELS.resolve("bicycle.yaml"), SensorLog.write(folder.resolve("sensors.jsonl")));
        for (Path model : EveryKindTest.examples().toList()) {
            Path log = folder.resolve("log.jsonl");
            assertThat(Run.of("simulate", model, "--runs", 30, "--events", log).status())
                    .isZero();
            replay(model.getFileName().toString(), model, log);
        }
        List<String> lines = hashes.entrySet().stream()
                .map(pin -> pin.getKey() + " " + pin.getValue())
                .toList();
        if (System.getProperty("pin") != null) {
            Files.write(PINS, lines);
        }
        assertThat(lines).containsExactlyElementsOf(Files.readAllLines(PINS));
    }
}
