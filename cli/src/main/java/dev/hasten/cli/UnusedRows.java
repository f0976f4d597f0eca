package dev.hasten.cli;

import dev.hasten.cli.terminal.Words;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Counts the rows of an export that cannot be used, by cause. */
final class UnusedRows implements EventSink {
    private final Map<String, Long> counts = new LinkedHashMap<>();
    private final Map<String, String> firsts = new HashMap<>();

    @Override
    public void accept(Event event, Origin origin) {
        throw new IllegalStateException("Only faults are counted here.");
    }

    @Override
    public void reject(Rejection rejection) {
        count(rejection.origin(), rejection.reason().replaceAll("\\.$", "").replaceAll("\\d+ lines", "several lines"));
    }

    @Override
    public void ignore(Origin origin, String cause) {
        count(origin.place(), cause);
    }

    private void count(String place, String cause) {
        counts.merge(cause, 1L, Long::sum);
        firsts.putIfAbsent(cause, place);
    }

    /** A sentence for each cause. */
    List<String> sentences() {
        return counts.entrySet().stream()
                .map(cause -> Words.count(cause.getValue(), "row") + " left out: " + cause.getKey()
                        + ". The first is at " + firsts.get(cause.getKey()) + ".")
                .toList();
    }
}
