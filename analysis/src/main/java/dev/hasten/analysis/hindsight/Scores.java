package dev.hasten.analysis.hindsight;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.results.Calibration;
import dev.hasten.schemas.Eta;
import dev.hasten.solver.Mean;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Scores the forecasts that were made at one moment of each order, such as its opening. Two forecasts that need no
 * model are scored on the same orders: a fixed late chance, and the due date as the expected end.
 */
public final class Scores {
    private static final double DAY = 86_400_000;

    final Calibration chances = new Calibration();

    private final Mean daysOff = new Mean();
    private final Mean promiseDaysOff = new Mean();
    private final Mean within = new Mean();

    void add(OrderOutcome order, OrderOutcome.@Nullable Forecast forecast) {
        Instant due = order.due();
        Instant ended = order.ended();
        Boolean late = order.late();
        if (forecast == null || due == null || late == null) {
            return;
        }
        chances.add(requireNonNullElse(forecast.lateChance(), Double.NaN), late);
        Eta eta = forecast.eta();
        if (eta != null && ended != null) {
            daysOff.add(days(eta.p50(), ended));
            // A due date without a time of day is held as its last millisecond. Any end on that day is no days off.
            boolean allDay = due.toEpochMilli() % 1000 == 999 && !late;
            promiseDaysOff.add(allDay ? Math.floor(days(due, ended)) : days(due, ended));
            within.add(ended.isBefore(eta.p10()) || ended.isAfter(eta.p90()) ? 0 : 1);
        }
    }

    private static double days(Instant one, Instant other) {
        return Math.abs((double) (one.toEpochMilli() - other.toEpochMilli())) / DAY;
    }

    public long orders() {
        return chances.orders();
    }

    /** The share of the scored orders that were late. */
    public double lateShare() {
        return chances.lateShare();
    }

    /** The mean squared error of the late chance. */
    public double brier() {
        return chances.brier();
    }

    /** The Brier score of giving every order the same late chance. */
    public double brierOfAlways(double chance) {
        return lateShare() * (1 - chance) * (1 - chance) + (1 - lateShare()) * chance * chance;
    }

    /** The mean distance of the median forecast from the real end. */
    public double daysOff() {
        return daysOff.count() == 0 ? Double.NaN : daysOff.value();
    }

    /** The mean distance of the due time from the real end. */
    public double promiseDaysOff() {
        return promiseDaysOff.count() == 0 ? Double.NaN : promiseDaysOff.value();
    }

    /** The share of ends that lay from the 10% to the 90% point. */
    public double withinRange() {
        return within.count() == 0 ? Double.NaN : within.value();
    }
}
