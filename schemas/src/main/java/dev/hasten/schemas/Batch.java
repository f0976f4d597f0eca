package dev.hasten.schemas;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What one request or message held. */
public final class Batch implements EventSink {
    private final List<Map.Entry<Event, Origin>> events = new ArrayList<>();
    private final List<Rejection> rejections = new ArrayList<>();
    private int ignored;

    @Override
    public void accept(Event event, Origin origin) {
        events.add(Map.entry(event, origin));
    }

    @Override
    public void reject(Rejection rejection) {
        rejections.add(rejection);
    }

    @Override
    public void ignore(Origin origin) {
        ignored++;
    }

    /** Each event, with where it came from. */
    public List<Map.Entry<Event, Origin>> events() {
        return events;
    }

    public List<Rejection> rejections() {
        return rejections;
    }

    /** How many items a mapping had no use for. */
    public int ignored() {
        return ignored;
    }
}
