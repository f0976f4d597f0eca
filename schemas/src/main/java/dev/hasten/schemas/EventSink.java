package dev.hasten.schemas;

import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Takes what a reader finds: every item is either accepted or rejected. */
public interface EventSink {
    void accept(Event event, Origin origin);

    void reject(Rejection rejection);

    /** A sink made of its two halves. */
    static EventSink of(BiConsumer<Event, Origin> accepted, Consumer<Rejection> rejected) {
        return new EventSink() {
            @Override
            public void accept(Event event, Origin origin) {
                accepted.accept(event, origin);
            }

            @Override
            public void reject(Rejection rejection) {
                rejected.accept(rejection);
            }
        };
    }
}
