package dev.hasten.analysis.fit;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.solver.OrderTraits;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * An order of a history, as far as it was seen. Times are in epoch milliseconds, and {@link Fact#NEVER} if there is
 * none.
 *
 * @param seen up to when it was watched
 * @param aided whether any other effort than the usual one was applied to it
 * @param legs by activity, for those whose work is known
 */
public record PastOrder(
        long opened,
        long due,
        long ended,
        long seen,
        Map<String, String> labels,
        Map<String, Duration> planned,
        boolean aided,
        Map<Integer, Leg> legs) {
    /**
     * The work on one leg, in milliseconds at speed 1.
     *
     * @param until its end, or if it is {@code running} when it was last seen
     * @param waited the part of the work that passed before its reported start; NaN if none was reported
     * @param lastUnits the units that its last period could do, if it was reported done exactly on a boundary. It may
     *     have needed any number of them. Otherwise this is 1.
     */
    public record Leg(long ready, long until, boolean running, double work, double waited, int lastUnits) {}

    /**
     * An order whose steps lie in a row. A step ends no later than those after it, as when its scan was missed.
     *
     * @param ends when each step was reported done
     */
    public static PastOrder inRow(long opened, long due, Map<String, String> labels, List<Long> ends, long seen) {
        long[] known = new long[ends.size()];
        long earliest = Fact.FOREVER;
        for (int step = known.length - 1; step >= 0; step--) {
            if (ends.get(step) != Fact.NEVER) {
                earliest = Math.min(earliest, Math.max(opened, ends.get(step)));
            }
            known[step] = earliest;
        }
        Map<Integer, Leg> legs = new HashMap<>();
        long ready = opened;
        for (int step = 0; step < known.length && ready != Fact.FOREVER; step++) {
            boolean running = known[step] == Fact.FOREVER;
            long until = running ? Math.max(ready, seen) : known[step];
            legs.put(step, new Leg(ready, until, running, (double) (until - ready), Double.NaN, 1));
            ready = known[step];
        }
        return new PastOrder(
                opened, due, ready == Fact.FOREVER ? Fact.NEVER : ready, seen, labels, Map.of(), false, legs);
    }

    /** The order as it was known at a time after its opening. */
    public PastOrder asOf(long time) {
        if (time >= seen) {
            return this;
        }
        Map<Integer, Leg> known = new HashMap<>();
        legs.forEach((activity, leg) -> {
            if (leg.until <= time) {
                known.put(activity, leg);
            } else if (leg.ready < time) {
                double share = (double) (time - leg.ready) / (double) (leg.until - leg.ready);
                known.put(activity, new Leg(leg.ready, time, true, share * leg.work, Double.NaN, 1));
            }
        });
        return new PastOrder(opened, due, ended > time ? Fact.NEVER : ended, time, labels, planned, aided, known);
    }

    /**
     * Whether its due time has come. Among orders not yet due, only quick ones have ended, which would bias a score.
     */
    public boolean isJudged() {
        return due != Fact.NEVER && due < seen;
    }

    /** Of a judged order, whether it was late. */
    public boolean isLate() {
        return ended == Fact.NEVER || ended > due;
    }

    /** What was known of it at its opening. */
    public OrderTraits traits(Timing timing) {
        return OrderTraits.of(timing, opened, due == Fact.NEVER ? null : Instant.ofEpochMilli(due), labels, planned);
    }

    /** At most so many of some items, evenly spread. */
    public static <T> List<T> thinned(List<T> items, int most) {
        return items.size() <= most
                ? items
                : IntStream.range(0, most)
                        .mapToObj(i -> items.get((int) ((long) i * items.size() / most)))
                        .toList();
    }
}
