package dev.hasten.cli;

import dev.hasten.cli.terminal.Words;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import java.util.List;

/** Counts the rows of an export that cannot be used, by cause. */
final class UnusedRows implements EventSink {
    private final Causes causes = new Causes();

    @Override
    public void accept(Event event, Origin origin) {
        throw new IllegalStateException("Only faults are counted here.");
    }

    @Override
    public void reject(Rejection rejection) {
        // Without the number of lines, the same fault in different rows counts as one cause.
        String reason = rejection.reason().replaceAll("\\.$", "").replaceAll("\\d+ lines", "several lines");
        causes.add(reason, rejection.origin());
    }

    @Override
    public void ignore(Origin origin, String cause) {
        causes.add(cause, origin.place());
    }

    /** A sentence for each cause. */
    List<String> sentences() {
        return causes.all().stream()
                .map(cause -> Words.count(cause.count(), "row") + " left out: " + cause.reason() + ". The first is at "
                        + cause.firstPlace() + ".")
                .toList();
    }
}
