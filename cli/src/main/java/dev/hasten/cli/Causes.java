package dev.hasten.cli;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** Counts things that were left out by their cause, and remembers where each cause was first met. */
final class Causes {
    private final Map<String, Cause> byReason = new LinkedHashMap<>();

    /** One reason, how often it held, and the place where it held first. */
    record Cause(String reason, long count, String firstPlace) {}

    void add(String reason, String place) {
        byReason.merge(
                reason,
                new Cause(reason, 1, place),
                (known, again) -> new Cause(reason, known.count + 1, known.firstPlace));
    }

    boolean has(String reason) {
        return byReason.containsKey(reason);
    }

    /** The causes, in the order in which they were first met. */
    Collection<Cause> all() {
        return byReason.values();
    }
}
