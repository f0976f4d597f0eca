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

    private final Map<String, Double> spend = new TreeMap<>();
    private final Map<String, Double> saving = new TreeMap<>();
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
        boolean hadAdvice = outcome.advice() != null && outcome.advice() != Uptake.NONE;
        advised += hadAdvice ? 1 : 0;
        Double chance = outcome.lateChanceWhenAdvised();
        if (chance != null) {
            forecast++;
            forecastLate += chance;
        }
        add(spend, order, outcome.spend());
        add(saving, order, outcome.estimatedSaving());
        boolean acted = hadAdvice && outcome.advice() != Uptake.IGNORED;
        notEstimated += acted && outcome.estimatedSaving() == null ? 1 : 0;
    }

    private static void add(Map<String, Double> sums, OrderResult order, @Nullable Double amount) {
        if (amount != null && amount != 0) {
            sums.merge(requireNonNullElse(order.currency(), ""), amount, Double::sum);
        }
    }

    int orders() {
        return orders;
    }

    /** How many more of these orders were late than the late share of all orders would give. */
    double excess(Tally all) {
        return all.promised == 0 ? 0 : late - (double) promised * all.late / all.promised;
    }

    /** Its figures, as a part of all the orders. */
    Results.Group group(String name, Tally all) {
        Double missed = ratio(late, promised);
        // Only orders with advice have this forecast. In a mixed group it could not be compared with the on-time share.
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

    private static Map<String, Double> rounded(Map<String, Double> sums) {
        Map<String, Double> amounts = new TreeMap<>();
        sums.forEach((currency, sum) -> amounts.put(currency, Math.rint(100 * sum) / 100));
        return amounts;
    }
}
