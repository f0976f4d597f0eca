package dev.hasten.controller.tracking;

import dev.hasten.solver.Timing;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * The newest {@code estimated} event for an activity or an order. Times are in epoch milliseconds.
 *
 * @param end as it was given, or {@link Fact#NEVER} if {@code remaining} was
 * @param count how many such events there are
 */
public record OutsideEstimate(long time, long end, long remaining, int count) {
    /** The estimate of a fact, which replaces an older one or none. */
    public static OutsideEstimate of(Fact fact, @Nullable OutsideEstimate older) {
        Instant end = fact.event().end();
        Duration remaining = fact.event().remaining();
        return new OutsideEstimate(
                fact.time(),
                end == null ? Fact.NEVER : end.toEpochMilli(),
                remaining == null ? 0 : remaining.toMillis(),
                older == null ? 1 : older.count + 1);
    }

    /** The estimated end, for work that began at a time. A remaining duration counts in working time. */
    public long endFor(long began, Timing timing) {
        return end != Fact.NEVER ? end : timing.real(timing.working(Math.max(time, began)) + remaining);
    }

    static void write(@Nullable OutsideEstimate estimate, Encoder out) throws IOException {
        out.writeInt(estimate == null ? 0 : estimate.count);
        if (estimate != null) {
            out.writeLong(estimate.time);
            Stored.writeTime(estimate.end, out);
            out.writeLong(estimate.remaining);
        }
    }

    static @Nullable OutsideEstimate read(Decoder in) throws IOException {
        int count = in.readInt();
        return count == 0 ? null : new OutsideEstimate(in.readLong(), Stored.readTime(in), in.readLong(), count);
    }
}
