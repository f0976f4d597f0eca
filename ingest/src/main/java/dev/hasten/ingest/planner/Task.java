package dev.hasten.ingest.planner;

import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A task as a planner's file has it. Readers fill in what their format knows. Times are local, and lengths in days. */
final class Task {
    /** What the file's links call it. */
    final String key;

    String id;
    String name;
    String place;
    String parent = "";
    boolean summary;
    double days;

    /** The least, likeliest and greatest duration, if the file has them. */
    List<Double> estimate = List.of();

    /** Why it is no part of the model, if so. */
    @Nullable
    String leftOut;

    double cost;
    double expediteCost = Double.NaN;
    Map<String, Integer> needs = Map.of();
    double percent;

    @Nullable
    LocalDateTime plannedStart;

    @Nullable
    LocalDateTime started;

    @Nullable
    LocalDateTime finished;

    Task(String key, String id, String name, String place) {
        this.key = key;
        this.id = id.isBlank() ? key : id.strip();
        this.name = name.isBlank() ? this.id : name.strip();
        this.place = place;
    }
}
