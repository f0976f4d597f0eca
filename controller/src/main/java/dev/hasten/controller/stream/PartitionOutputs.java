package dev.hasten.controller.stream;

import dev.hasten.controller.engine.Step;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;

/** Where a partition's results go. A replay, which writes nothing to Kafka, only needs {@link #write}. */
public interface PartitionOutputs {
    /** Takes what the engine put out for a record that arrived at a time. */
    void write(String key, Step step, long arrival);

    /** Takes input that never reached the engine. */
    default void reject(Rejection rejection) {}

    /** Sends an event on to its order's partition. */
    default void forward(Event event, Origin origin) {}

    /** Writes a tick to this partition. */
    default void tick(long time) {}

    /**
     * Notes that a tick was read. It was {@code early} if the broker's clock had not yet reached the wake-up that it
     * was for.
     */
    default void ticked(boolean early) {}

    /** Repeats the tick for a time that has already come, once orders and pools have sent nothing for a moment. */
    default void tickAgain(long time) {}
}
