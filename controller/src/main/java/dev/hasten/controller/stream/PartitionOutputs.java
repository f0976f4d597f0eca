package dev.hasten.controller.stream;

import dev.hasten.controller.engine.Step;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;

/** Where a partition's results go. A replay, which writes nothing, needs only the first. */
public interface PartitionOutputs {
    /** Takes what the engine put out for a record that arrived at a time. */
    void write(String key, Step step, long arrival);

    /** Takes input that never reached the engine. */
    default void reject(Rejection rejection) {}

    /** Sends an event on to its order's partition. */
    default void forward(Event event, Origin origin) {}

    /** Writes a tick to this partition. */
    default void tick(long time) {}

    /** Hears that a tick was read; {@code early} if the broker's clock had not reached the wake-up that it was for. */
    default void ticked(boolean early) {}

    /** Writes a tick for a time that has come already, once orders and pools have stopped talking for a moment. */
    default void tickAgain(long time) {}
}
