package dev.hasten.cli;

import dev.hasten.controller.engine.Settings;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The options of commands that run the engine. */
final class EngineOptions {
    @Option(names = "--shadow", description = "Assume that nobody follows the advice, as for past orders or a trial.")
    boolean shadow;

    @Option(
            names = "--keep-ended",
            paramLabel = "DURATION",
            description = "How long an ended order is kept after its last event. Default: 30d.")
    Duration keepEnded = Settings.HISTORY.keepEnded();

    @Option(
            names = "--keep-silent",
            paramLabel = "DURATION",
            description = "How long an open order is kept after its last event. Default: 365d.")
    Duration keepSilent = Settings.HISTORY.keepSilent();

    Settings settings(Settings.Clock clock, boolean statuses) {
        return new Settings(clock, shadow, statuses, keepEnded, keepSilent);
    }
}
