package dev.hasten.ingest.export;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a user has said of an export's columns. What is null, is guessed. */
public record Told(
        @Nullable String order,
        @Nullable String opened,
        @Nullable String due,
        @Nullable List<String> milestones,
        @Nullable List<String> labels,
        @Nullable String activity,
        @Nullable String time) {
    /** The columns that the header must have. */
    List<String> columns() {
        return Stream.of(order, opened, due, activity, time)
                .filter(Objects::nonNull)
                .toList();
    }
}
