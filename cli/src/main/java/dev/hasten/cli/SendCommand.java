package dev.hasten.cli;

import dev.hasten.cli.terminal.Shell;
import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.kafka.EventSender;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.EventFiles;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.SortedLog;
import dev.hasten.ingest.export.ExportLayout;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Format;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import dev.hasten.schemas.Wire;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "send",
        description = {"Send the events in a file to a running Hasten.", "They are sent in the order of their times."},
        footer = "  hasten send examples/events.jsonl")
final class SendCommand extends Subcommand {
    @Parameters(
            arity = "1..*",
            paramLabel = "EVENTS",
            description = "Logs in JSON, CSV, xlsx or Avro; - for standard input.")
    List<Path> logs = new ArrayList<>();

    @Option(
            names = "--format",
            paramLabel = "json|avro",
            description = "The format in which the events are sent. Default: json.")
    Format format = Format.JSON;

    @Option(
            names = "--wait",
            description = "Return only once a controller has decided on all that was sent, and say what it rejected.")
    boolean wait;

    @Option(
            names = "--ended-after",
            paramLabel = "TIME",
            description = "For an export of past orders: leave out the orders that had ended by this time.")
    @Nullable
    String endedAfter;

    @Option(names = "--json", description = "Print the counts as a JSON object.")
    boolean json;

    @Mixin
    LogOptions files;

    @Mixin
    KafkaOptions kafka;

    private long sent;
    private long rejected;
    private @Nullable Instant last;

    @Override
    void execute() {
        ReadOptions asGiven = files.read(terminal());
        checkBeforeConnecting(asGiven);
        Wire wire = kafka.wire(this, format, null);
        kafka.use(this, cluster -> {
            if (!Topics.exists(cluster, cluster.name(Topic.EVENTS))) {
                terminal()
                        .warn("No controller has used the prefix " + Spelling.quote(cluster.prefix())
                                + " here, so its topics are made now."
                                + " Events for a model that is not yet published will be rejected.");
            }
            ReadOptions reading = KafkaOptions.withActiveZone(cluster, asGiven);
            Optional<Instant> until = files.until(this, reading);
            Optional<Instant> since =
                    LogOptions.time("--ended-after", endedAfter, this, reading, LogOptions.zone(reading));
            try (EventSender sender = new EventSender(Topics.open(cluster));
                    SortedLog log = SortedLog.read(logs, reading, rejection -> reject(rejection, sender))) {
                sender.flush();
                files.check(logs, log.size(), rejected);
                Set<String> ended =
                        since.map(time -> endedBy(time, log, reading)).orElse(Set.of());
                try (NewRejections rejections = wait ? new NewRejections(cluster, terminal()) : null) {
                    send(log, until, ended, sender, wire);
                    Optional.ofNullable(rejections).ifPresent(NewRejections::report);
                }
            }
        });
        terminal()
                .print(
                        new Counts(sent, rejected),
                        json,
                        () -> Words.count(sent, "event") + " sent, " + Words.number((double) rejected)
                                + " unreadable.");
        if (!json) {
            terminal()
                    .next(
                            "see the decisions, and any events that were rejected",
                            Shell.hasten("watch", "--no-follow", given(kafka)),
                            Shell.hasten("watch", "--no-follow", "--rejected", given(kafka)));
        }
    }

    /** Finds what is wrong with the arguments, so that nobody waits for Kafka only to hear of a typing error. */
    private void checkBeforeConnecting(ReadOptions reading) {
        for (Path log : logs) {
            if (!log.equals(EventFiles.STANDARD_INPUT) && !Files.exists(log)) {
                throw BadFileException.of(log, new NoSuchFileException(log.toString()));
            }
        }
        if (endedAfter != null && reading.mapping().export().isEmpty()) {
            throw badUsage("--ended-after is for exports. Give it with the --mapping that `hasten learn` wrote.");
        }
        // The zone may have to come from the published models. Any zone will do to see whether a time can be read.
        LogOptions.time("--ended-after", endedAfter, this, reading, ZoneOffset.UTC);
        LogOptions.time("--until", files.until, this, reading, ZoneOffset.UTC);
    }

    /** The orders of an export that had ended by a time. */
    static Set<String> endedBy(Instant time, SortedLog log, ReadOptions reading) {
        ExportLayout layout = reading.mapping().export().orElseThrow();
        Set<String> ended = new HashSet<>();
        log.forEach((event, origin) -> {
            if (layout.ends(event) && !event.time().isAfter(time)) {
                ended.add(event.order());
            }
        });
        return ended;
    }

    private void send(SortedLog log, Optional<Instant> until, Set<String> leftOut, EventSender sender, Wire wire) {
        // A final tick moves every order's clock to the last event's time. An event with a mistyped year, far in the
        // future, must not set that time.
        Instant horizon = Instant.now().plus(Event.FAR);
        log.forEach((event, origin) -> {
            if (!event.time().isAfter(until.orElse(Instant.MAX)) && !leftOut.contains(event.order())) {
                sender.send(event, wire, origin.place());
                if (event.time().isBefore(horizon)) {
                    last = event.time();
                }
                sent++;
            }
        });
        until.or(() -> Optional.ofNullable(last)).ifPresent(end -> moveClock(end, sender));
    }

    private void moveClock(Instant end, EventSender sender) {
        if (wait) {
            terminal().note("Waiting for a controller to decide on the events.");
            sender.tickAndWait(end, stop()::check);
        } else {
            sender.tick(end);
        }
    }

    private void reject(Rejection rejection, EventSender sender) {
        rejected++;
        terminal().note(Words.rejection(rejection));
        if (!files.strict) {
            sender.reject(rejection);
        }
    }

    record Counts(long sent, long rejected) {}
}
