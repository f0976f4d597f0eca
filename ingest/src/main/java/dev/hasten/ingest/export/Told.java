package dev.hasten.ingest.export;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of an export that the user has named in options. {@link LayoutGuess} guesses those that are null. */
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
