package dev.hasten.analysis.results;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Figures;
import dev.hasten.schemas.Outcome;
import dev.hasten.schemas.Uptake;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Sums over a group of orders. */
final class Tally {
    private static final double DAY = 86_400_000;
    private static final int DIGITS = 7;

    private final Map<String, double[]> spend = new TreeMap<>();
    private final Map<String, double[]> saving = new TreeMap<>();
    private int orders;
    private int open;
    private int promised;
    private int late;
    private int notEstimated;
    private int advised;
    private int forecast;
    private double forecastLate;
    private double daysLate;

    void add(OrderResult order) {
        Instant due = order.due();
        Instant ended = order.ended();
        orders++;
        open += ended == null ? 1 : 0;
        promised += due == null ? 0 : 1;
        late += order.isLate() ? 1 : 0;
        if (due != null && ended != null) {
            daysLate += (double) Math.max(0, ended.toEpochMilli() - due.toEpochMilli()) / DAY;
        }
        Outcome outcome = order.outcome();
        advised += outcome.advice() != null && outcome.advice() != Uptake.NONE ? 1 : 0;
        Double chance = outcome.lateChanceWhenAdvised();
        if (chance != null) {
            forecast++;
            forecastLate += chance;
        }
        add(spend, order, outcome.spend());
        add(saving, order, outcome.estimatedSaving());
        boolean acted =
                outcome.advice() != null && outcome.advice() != Uptake.NONE && outcome.advice() != Uptake.IGNORED;
        notEstimated += acted && outcome.estimatedSaving() == null ? 1 : 0;
    }

    private static void add(Map<String, double[]> sums, OrderResult order, @Nullable Double amount) {
        if (amount != null && amount != 0) {
            sums.computeIfAbsent(requireNonNullElse(order.currency(), ""), first -> new double[1])[0] += amount;
        }
    }

    int orders() {
        return orders;
    }

    /** How many more were late than at the share of a larger group. */
    double excess(Tally all) {
        return all.promised == 0 ? 0 : late - (double) promised * all.late / all.promised;
    }

    /** Its figures, as a part of all the orders. */
    Results.Group group(String name, Tally all) {
        Double missed = ratio(late, promised);
        // Beside the on-time share of other orders, it would mislead.
        Double unaided = advised == orders ? ratio(forecastLate, forecast) : null;
        return new Results.Group(
                name,
                orders,
                open,
                late,
                missed == null ? null : Figures.round(1 - missed, DIGITS),
                ratio(daysLate, late - open),
                unaided == null ? null : Figures.round(1 - unaided, DIGITS),
                rounded(spend),
                rounded(saving),
                notEstimated,
                all.promised > 0 && Evidence.isClearlyMore(late, promised, (double) all.late / all.promised));
    }

    private static @Nullable Double ratio(double sum, int count) {
        return count == 0 ? null : Figures.round(sum / count, DIGITS);
    }

    private static Map<String, Double> rounded(Map<String, double[]> sums) {
        Map<String, Double> amounts = new TreeMap<>();
        sums.forEach((currency, sum) -> amounts.put(currency, Math.rint(100 * sum[0]) / 100));
        return amounts;
    }
}
