package dev.hasten.analysis.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What came of some orders.
 *
 * @param advice those of them that have finished and have efforts, by what became of their advice
 * @param forecasts null until an order with a forecast has reached its due time
 */
public record Results(
        Group total, List<Group> advice, @Nullable Forecasts forecasts, List<Scorecard> scorecards) {
    /**
     * The figures of a group of orders. Amounts are by currency, with an empty code for models that name none.
     *
     * @param open those of its orders that are past due and have not finished
     * @param onTimeShare of those that have a due time
     * @param meanDaysLate of those that finished late
     * @param unaidedOnTimeShare what was forecast at the usual effort, when they first had advice; null unless all of
     *     them had some
     * @param notEstimated the orders whose advice was followed, but whose saving is not known
     * @param clearlyWorse whether it was late more often than all the orders were, by more than chance explains
     */
    public record Group(
            String name,
            int orders,
            int open,
            int late,
            @Nullable Double onTimeShare,
            @Nullable Double meanDaysLate,
            @Nullable Double unaidedOnTimeShare,
            Map<String, Double> spend,
            Map<String, Double> estimatedSaving,
            int notEstimated,
            boolean clearlyWorse) {}

    /**
     * Orders' first late chances beside what happened.
     *
     * @param brier their mean squared error, and {@code baseRateBrier} that of always giving {@code lateShare}
     * @param points for each tenth of the chances: their mean and the share late, both in percent, and the orders
     * @param drift a warning, if the forecasts no longer hold
     */
    public record Forecasts(
            long orders,
            double forecastLateShare,
            double lateShare,
            double brier,
            double baseRateBrier,
            List<List<Double>> points,
            @Nullable String drift) {}

    /**
     * The orders by their model, or by the values of a label such as the supplier.
     *
     * @param label null for the models
     * @param values how many there are; {@code rows} has those with the most late orders beyond their share
     */
    public record Scorecard(@Nullable String label, int values, List<Group> rows) {}
}
