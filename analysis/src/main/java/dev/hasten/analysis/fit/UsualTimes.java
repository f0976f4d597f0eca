package dev.hasten.analysis.fit;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;

/** The typical durations and the due time of a history's orders, from which a learnt model's first outline is made. */
public final class UsualTimes {
    /** Without due dates, an order is taken to be due within the time that this share of orders took. */
    private static final double ASSUMED_ON_TIME = 0.8;

    private UsualTimes() {}

    /** The median work of a step, in whole periods from 1 up. */
    public static Distribution ofStep(List<PastOrder> orders, int step, Duration period) {
        DoubleStream work = orders.stream()
                .map(order -> order.legs().get(step))
                .filter(Objects::nonNull)
                .mapToDouble(PastOrder.Leg::work);
        return Distribution.of(Math.max(1, Math.rint(quantile(work, 0.5) / (double) period.toMillis())));
    }

    /** The periods after which an order is due: the median promise, or else the time that four in five took. */
    public static int due(List<PastOrder> orders, Timing timing) {
        double promised = quantile(
                orders.stream()
                        .filter(order -> order.due() != Fact.NEVER)
                        .mapToDouble(order -> timing.periods(order.opened(), order.due())),
                0.5);
        if (promised > 0) {
            return (int) Math.max(1, promised);
        }
        double took = quantile(lengths(orders), ASSUMED_ON_TIME)
                / (double) timing.period().toMillis();
        return (int) Math.max(1, Math.ceil(took));
    }

    /** The milliseconds that each ended order took. */
    public static DoubleStream lengths(List<PastOrder> orders) {
        return orders.stream().filter(order -> order.ended() != Fact.NEVER).mapToDouble(order ->
                (double) (order.ended() - order.opened()));
    }

    /** Whether so many milliseconds are whole days, give or take the hour by which clocks change. */
    public static boolean isWholeDays(double millis) {
        double hours = millis / (double) Duration.ofHours(1).toMillis();
        double off = Math.abs(Math.IEEEremainder(hours, 24));
        return off == 0 || (off == 1 && hours > 1);
    }

    /** The value below which a share of the values lie. It is 0 if there are no values. */
    public static double quantile(DoubleStream values, double share) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? 0 : sorted[(int) (share * sorted.length)];
    }
}
