package dev.hasten.schemas;

import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Takes what a reader finds: every item is either accepted or rejected. */
public interface EventSink {
    void accept(Event event, Origin origin);

    void reject(Rejection rejection);

    /** Notes an item that a mapping has no use for, such as an EPCIS step that is no activity. */
    default void ignore(Origin origin) {}

    /** Notes an unused item with the cause, which is a clause such as "the mapping has no rule for their step". */
    default void ignore(Origin origin, String cause) {
        ignore(origin);
    }

    /** A sink that does not care what is ignored. */
    static EventSink of(BiConsumer<Event, Origin> accepted, Consumer<Rejection> rejected) {
        return of(accepted, rejected, origin -> {});
    }

    /** A sink made of its parts. */
    static EventSink of(BiConsumer<Event, Origin> accepted, Consumer<Rejection> rejected, Consumer<Origin> ignored) {
        return new EventSink() {
            @Override
            public void ignore(Origin origin) {
                ignored.accept(origin);
            }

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
