package dev.hasten.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.stream.Stream;

/** A schedule that was imported into a folder, with its model, its events and its report. */
record Imported(Path model, Path events, JsonNode report) {
    static final Path EXPORTS = Run.ROOT.resolve("cli/src/test/resources/exported");

    static Imported of(Path file, Path folder, Object... options) {
        Path model = folder.resolve(file.getFileName() + ".yaml");
        Path events = folder.resolve(file.getFileName() + ".jsonl");
        Stream<Object> words = Stream.of("import", file, "-o", model, "--events", events, "--json");
        return new Imported(
                model,
                events,
                Run.of(Stream.concat(words, Arrays.stream(options)).toArray())
                        .json()
                        .get(0));
    }

    /** The order's status after the file's own events, and after any further logs and options. */
    JsonNode status(Object... more) {
        Stream<Object> words = Stream.of("replay", "--status", "--json", "--strict", model, events);
        return Run.of(Stream.concat(words, Arrays.stream(more)).toArray())
                .json()
                .get(0);
    }

    JsonNode dates() {
        return report.get("dates");
    }

    /** The day of a status record's median end. The model's day ends at the midnight before the next working day. */
    static LocalDate medianEnd(JsonNode status) {
        return LocalDate.parse(status.at("/eta/p50").asText().substring(0, 10));
    }
}
