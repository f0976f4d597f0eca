package dev.hasten.analysis.results;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.page.Page;
import dev.hasten.controller.tracking.Figures;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Holds orders' first late chances against what happened, and notices when they stop holding. */
final class ForecastCheck {
    /** Drift is looked for in so many of the orders that were due last. */
    private static final int RECENT = 200;

    private static final int LEAST_ORDERS = 30;
    private static final double LEAST_GAP = 0.05;
    private static final double CLEARLY_WORSE = 1.1;
    private static final int DIGITS = 6;

    private record Judged(Instant due, double chance, boolean late) {}

    private ForecastCheck() {}

    /**
     * Judges the orders that were due by a time. Among the others only quick ones have ended, which would bias the
     * score.
     *
     * @param followed the share of advice that was followed. At 0 the late chance at the usual effort is judged, at 1
     *     the chance under the policy, and in between a mix of the two.
     */
    static Results.@Nullable Forecasts of(List<OrderResult> orders, double followed, Instant now) {
        Calibration all = new Calibration();
        Comparator<Judged> byDue = Comparator.comparing(Judged::due)
                .thenComparingDouble(Judged::chance)
                .thenComparing(Judged::late);
        Queue<Judged> recent = new PriorityQueue<>(byDue);
        double chances = 0;
        for (OrderResult order : orders) {
            Instant due = order.due();
            Double unaided = order.outcome().unaidedLateChance();
            if (due != null && unaided != null && !due.isAfter(now)) {
                double advised = requireNonNullElse(order.outcome().lateChance(), unaided);
                Judged judged = new Judged(due, unaided + followed * (advised - unaided), order.isLate());
                all.add(judged.chance, judged.late);
                chances += judged.chance;
                if (recent.size() < RECENT || byDue.compare(judged, recent.element()) > 0) {
                    recent.add(judged);
                }
                if (recent.size() > RECENT) {
                    recent.remove();
                }
            }
        }
        if (all.orders() == 0) {
            return null;
        }
        double baseRateBrier = all.lateShare() * (1 - all.lateShare());
        String drift = drift(recent);
        if (drift == null
                && all.orders() >= RECENT
                && baseRateBrier > 0
                && all.brier() > CLEARLY_WORSE * baseRateBrier) {
            drift = "The late chances have done worse than always giving the"
                    + " base rate. Fit the model again to recent orders.";
        }
        return new Results.Forecasts(
                all.orders(),
                Figures.round(chances / (double) all.orders(), DIGITS),
                Figures.round(all.lateShare(), DIGITS),
                Figures.round(all.brier(), DIGITS),
                Figures.round(baseRateBrier, DIGITS),
                all.points(),
                drift);
    }

    private static @Nullable String drift(Collection<Judged> recent) {
        double expected = recent.stream().mapToDouble(Judged::chance).sum();
        double variance = recent.stream()
                .mapToDouble(one -> one.chance * (1 - one.chance))
                .sum();
        double late = (double) recent.stream().filter(Judged::late).count();
        double gap = Math.abs(late - expected);
        if (recent.size() < LEAST_ORDERS
                || gap <= Math.max(LEAST_GAP * recent.size(), Evidence.DEVIATIONS * Math.sqrt(1 + variance))) {
            return null;
        }
        return "The forecasts have drifted: of the last " + recent.size() + " orders that were due, "
                + Page.percent(late / recent.size()) + " were late, where " + Page.percent(expected / recent.size())
                + " was forecast. Fit the model again to recent orders.";
    }
}
