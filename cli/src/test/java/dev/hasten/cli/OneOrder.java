package dev.hasten.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.Stream;

/** Replays the events of one order, given as a day from the start and further fields in JSON with single quotes. */
final class OneOrder {
    private static final Instant START = Instant.parse("2026-03-02T08:00:00Z");

    private OneOrder() {}

    static String day(double days) {
        return START.plusMillis(Math.round(days * 86_400_000)).toString();
    }

    static Path log(Path folder, String... events) throws IOException {
        return Files.write(
                folder.resolve("log.jsonl"),
                Stream.of(events)
                        .map(event -> event.split(" ", 2))
                        .map(parts -> "{'time':'%s','order':'A',%s}"
                                .formatted(day(Double.parseDouble(parts[0])), parts[1])
                                .replace('\'', '"'))
                        .toList());
    }
}
