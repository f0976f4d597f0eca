package dev.hasten.cli;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.cli.terminal.Words;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.export.ExportLayout;
import dev.hasten.ingest.table.LocalFormats;
import dev.hasten.schemas.Times;
import dev.hasten.solver.Timing;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that read event logs. */
final class LogOptions extends EventOptions {
    @Option(
            names = "--until",
            paramLabel = "TIME",
            description =
                    "Stop the clock at this time, and ignore later events. Default: the time of the last" + " event.")
    @Nullable
    String until;

    @Option(names = "--strict", description = "Fail if any line is rejected.")
    boolean strict;

    /** How to read logs for models with these timings. */
    ReadOptions read(Terminal terminal, Stream<Timing> timings) {
        return read(terminal).orZoneOf(timings);
    }

    /** The time given with --until. */
    Optional<Instant> until(Subcommand command, ReadOptions reading) {
        return time("--until", until, command, reading, zone(reading));
    }

    /** The zone of times that have none, if the options or an export's mapping give one. */
    static @Nullable ZoneId zone(ReadOptions reading) {
        return reading.zone() != null
                ? reading.zone()
                : reading.mapping().export().map(ExportLayout::zone).orElse(null);
    }

    /** The time that an option gives, or empty if it was not given. The zone is for a time that names none. */
    static Optional<Instant> time(
            String option, @Nullable String given, Subcommand command, ReadOptions reading, @Nullable ZoneId zone) {
        try {
            return Optional.ofNullable(given)
                    .map(text -> Times.parse(new LocalFormats(reading.dialect(), none -> {}).time(text), zone));
        } catch (IllegalArgumentException e) {
            throw command.badUsage(option + ": " + e.getMessage());
        }
    }

    /** Refuses a log of which no line could be read. With --strict, it refuses one with any rejected line. */
    void check(List<Path> files, long events, long rejected) {
        String names = files.stream().map(Path::toString).collect(Collectors.joining(", "));
        if (rejected > 0 && events == 0) {
            throw new BadFileException(names, "No event could be read. Correct the lines above.");
        }
        if (rejected > 0 && strict) {
            throw new BadFileException(
                    names, Words.count(rejected, "line") + " rejected, and --strict allows none. Correct them.");
        }
    }
}
