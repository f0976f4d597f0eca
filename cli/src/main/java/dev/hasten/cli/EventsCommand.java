package dev.hasten.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.analysis.page.Page;
import dev.hasten.cli.terminal.Shell;
import dev.hasten.cli.terminal.Words;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.EventFiles;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "events",
        description = {
            "Show the events that Hasten reads from a file.",
            "Use it to try out a mapping. It says why anything was ignored, and needs no model."
        },
        footer = {
            "  hasten events examples/mappings/samples/dcsa.json \\",
            "      --mapping examples/mappings/dcsa.yaml"
        })
final class EventsCommand extends Subcommand implements EventSink {
    private static final int MOST_CAUSES = 50;

    /** Only this many of the newest events are remembered, to recognise repeats. */
    private static final int REMEMBERED = 200_000;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "JSON, CSV, xlsx, Avro, EPCIS, X12 or EDIFACT; - for standard input.")
    List<Path> inputs = new ArrayList<>();

    @Option(names = "--json", description = "Print each event as a JSON object, as `send` and `replay` read it.")
    boolean json;

    @Option(
            names = "--messages",
            description = "Print the messages as a mapping's feeds see them, and not their events.")
    boolean messages;

    @Option(names = "--strict", description = "Fail if anything is rejected.")
    boolean strict;

    @Mixin
    EventOptions files;

    private final Map<List<String>, Event> seen = new LinkedHashMap<>();
    private final Causes ignored = new Causes();
    private long events;
    private long repeats;
    private long rejected;

    @Override
    void execute() {
        ReadOptions reading = files.read(terminal());
        for (Path file : inputs) {
            if (messages) {
                EventFiles.readMessages(
                        file, reading, this, (message, origin) -> terminal().json(message));
            } else {
                EventFiles.read(file, reading, this);
            }
        }
        terminal().flush();
        summarise();
        if (rejected > 0 && (strict || (events == 0 && !messages))) {
            throw new BadFileException(
                    inputs.stream().map(Path::toString).collect(Collectors.joining(", ")),
                    (events == 0 ? "No event could be read." : "--strict allows no rejection.")
                            + " Correct the input, or the --mapping.");
        }
        if (!json && !messages) {
            suggestNext();
        }
    }

    private void summarise() {
        for (Causes.Cause cause : ignored.all()) {
            terminal()
                    .note("Ignored " + Page.count(cause.count()) + ", since " + cause.reason() + ". The first is at "
                            + cause.firstPlace() + ".");
        }
        if (!messages) {
            long allIgnored =
                    ignored.all().stream().mapToLong(Causes.Cause::count).sum();
            terminal()
                    .note(Words.count(events, "event") + ", " + Words.count(repeats, "repeat") + ", "
                            + Page.count(allIgnored) + " ignored, " + Page.count(rejected) + " rejected.");
        }
    }

    private void suggestNext() {
        if (events == 0) {
            terminal()
                    .next(
                            "see the fields that a mapping's rules can match",
                            Shell.hasten("events", inputs, given(files), "--messages"));
        } else {
            terminal().next("send these events to a running Hasten", Shell.hasten("send", inputs, given(files)));
        }
    }

    /** Prints an event, unless it repeats an earlier one. An event that only shares another's id gets a warning. */
    @Override
    public void accept(Event event, Origin origin) {
        Event known = seen.putIfAbsent(List.of(event.key(), event.order(), event.id()), event);
        if (known != null && (event.id().equals(Event.FIRST_SIGHT) || event.repeats(known))) {
            repeats++;
            return;
        }
        if (known != null) {
            terminal()
                    .warn(origin.place() + ": another event of the order has the id " + Spelling.quote(event.id())
                            + ", so a controller would reject this one.");
        }
        if (seen.size() > REMEMBERED) {
            seen.remove(seen.keySet().iterator().next());
        }
        events++;
        terminal().print(event, json, () -> inWords(event));
    }

    private static String inWords(Event event) {
        ObjectNode rest = ((ObjectNode) Json.tree(event)).without(List.of("id", "time", "order", "type", "activity"));
        String details = rest.propertyStream()
                .map(field -> field.getKey() + " "
                        + (field.getValue().isValueNode()
                                ? field.getValue().asText()
                                : field.getValue().toString()))
                .collect(Collectors.joining(", "));
        return event.time() + "  " + event.order() + "  " + event.type()
                + (event.activity() == null ? "" : " " + event.activity())
                + (details.isEmpty() ? "" : "  (" + details + ")");
    }

    @Override
    public void reject(Rejection rejection) {
        rejected++;
        terminal().note(Words.rejection(rejection));
    }

    @Override
    public void ignore(Origin origin, String cause) {
        boolean listed = ignored.all().size() < MOST_CAUSES || ignored.has(cause);
        ignored.add(listed ? cause : "they have other causes", origin.place());
    }
}
