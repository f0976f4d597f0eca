package dev.hasten.solver.reschedule.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.reschedule.MoveCost;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The Bellman equation for one stage. A table has an axis for each waiting activity, the last running fastest. Moves
 * are priced one activity at a time, so the best of all w^n new baselines is found an axis at a time: n·w steps an
 * entry.
 */
final class Backup {
    /** Costs that differ by less than this share are a tie. */
    private static final double TIE = 1e-11;

    private final RescheduleModel model;
    private final Windows windows;
    private final WorkStates.State stage;
    private final int period;
    private final int[] axes;
    private final double tie;

    /** An option, and for each activity the period that it is booked for. */
    record Best(WorkStates.Option option, List<Integer> booked) {}

    Backup(RescheduleModel model, Windows windows, WorkStates.State stage, int period) {
        this.model = model;
        this.windows = windows;
        this.stage = stage;
        this.period = period;
        axes = stage.work.waiting().filter(windows::isPriced).toArray();
        tie = TIE
                * IntStream.range(0, model.network().size())
                        .mapToDouble(activity -> model.moveCost(activity)
                                .price(0, model.moveCost(activity).slipsKept() + 1))
                        .reduce(model.terms().late(), Double::sum);
    }

    /** Fills the stage's table, given those of the next period. */
    void fill() {
        double[] least = null;
        for (WorkStates.Option option : stage.options) {
            double[] table = expected(option);
            int outer = 1;
            for (int activity : axes) {
                table = along(table, outer, activity, option.starts().get(activity));
                outer *= windows.width(activity, period);
            }
            for (int i = 0; least != null && i < table.length; i++) {
                table[i] = Math.min(table[i], least[i]);
            }
            least = table;
        }
        stage.values = least == null ? stage.values : least;
    }

    /**
     * This period's lateness and all that follows, by the next period's baseline. Starts within the windows win ties.
     */
    private double[] expected(WorkStates.Option option) {
        double[] sum = new double[option.next().keySet().iterator().next().values.length];
        long outside = option.starts().stream()
                .filter(activity -> windows.isPriced(activity) && period > windows.last(activity))
                .count();
        Arrays.fill(sum, (stage.work.left() == 0 ? model.terms().late() : 0) + 1000 * tie * (double) outside);
        option.next().forEach((next, chance) -> {
            double share = chance;
            double[] values = next.values;
            for (int i = 0; i < sum.length; i++) {
                sum[i] += share * values[i];
            }
        });
        return sum;
    }

    /** Turns one axis from the booking after the decision into that before it. */
    private double[] along(double[] table, int outer, int activity, boolean starts) {
        int before = windows.width(activity, period);
        int after = starts ? 1 : windows.width(activity, period + 1);
        int inner = table.length / outer / after;
        double[] result = new double[outer * before * inner];
        Arrays.fill(result, Double.POSITIVE_INFINITY);
        for (int from = 0; from < before; from++) {
            double[] prices = prices(activity, windows.first(activity, period) + from, starts);
            for (int block = 0; block < outer; block++) {
                int target = (block * before + from) * inner;
                for (int to = 0; to < after; to++) {
                    int source = (block * after + to) * inner;
                    double price = prices[to];
                    for (int i = 0; i < inner && price < Double.POSITIVE_INFINITY; i++) {
                        result[target + i] = Math.min(result[target + i], price + table[source + i]);
                    }
                }
            }
        }
        return result;
    }

    /**
     * The cost of getting from a booking to each of the next period's. One that is kept slips into the past, and no
     * other goes there. Where a price is proportional and notice gains nothing, nothing moves before it must.
     */
    private double[] prices(int activity, int from, boolean starts) {
        MoveCost move = model.moveCost(activity);
        if (starts) {
            return new double[] {move.price(from - period, Math.min(period, windows.last(activity)) - period)};
        }
        int first = windows.first(activity, period + 1);
        double[] prices = new double[windows.width(activity, period + 1)];
        Arrays.fill(prices, Double.POSITIVE_INFINITY);
        if (!move.isProportional() || move.noticeFactor() < 1) {
            for (int to = Math.max(first, Math.min(period, windows.last(activity))); to < first + prices.length; to++) {
                // Where moves can be free, one long move is preferred to several short ones.
                prices[to - first] = move.price(from - period, to - period) + (move.isProportional() ? 0 : 3 * tie);
            }
        }
        prices[Math.max(0, from - first)] = from < first ? move.slip(from - period) : 0;
        return prices;
    }

    /** The best decision for one baseline, or for none. Of equal ones it takes the fewest moves. */
    Best best(Situation situation) {
        Best best = null;
        double least = Double.POSITIVE_INFINITY;
        for (WorkStates.Option option : stage.options) {
            double[][] prices = Arrays.stream(axes)
                    .mapToObj(activity ->
                            offers(situation, activity, option.starts().get(activity)))
                    .toArray(double[][]::new);
            double[] table = expected(option);
            int[] at = new int[axes.length];
            for (double ahead : table) {
                double cost = ahead;
                for (int axis = 0; axis < axes.length; axis++) {
                    cost += prices[axis][at[axis]];
                }
                if (best == null || cost < least - tie) {
                    least = cost;
                    best = new Best(option, bookings(situation, option, at));
                }
                for (int axis = axes.length - 1; axis >= 0 && ++at[axis] == prices[axis].length; axis--) {
                    at[axis] = 0;
                }
            }
        }
        return requireNonNull(best);
    }

    private double[] offers(Situation situation, int activity, boolean starts) {
        if (!situation.isBooked()) {
            double[] free = new double[starts ? 1 : windows.width(activity, period + 1)];
            // Of equal baselines, it takes none that books a start for now and does not make it.
            free[0] =
                    !starts && model.moveCost(activity).slipsKept() > 0 && windows.first(activity, period + 1) <= period
                            ? 3 * tie
                            : 0;
            return free;
        }
        int from = Math.min(windows.last(activity), period + situation.booked(activity));
        double[] prices = prices(activity, from, starts);
        int kept = starts ? 0 : Math.max(0, from - windows.first(activity, period + 1));
        Arrays.setAll(prices, to -> prices[to] + (to == kept ? 0 : 3 * tie));
        return prices;
    }

    private List<Integer> bookings(Situation situation, WorkStates.Option option, int[] at) {
        Integer[] booked = new Integer[model.network().size()];
        Arrays.fill(booked, period);
        for (int axis = 0; axis < axes.length; axis++) {
            int activity = axes[axis];
            if (!option.starts().get(activity)) {
                int first = windows.first(activity, period + 1);
                int from = situation.isBooked() ? period + situation.booked(activity) : period;
                boolean staysPast = from < period && first + at[axis] == Math.max(from, first);
                booked[activity] = staysPast ? from : Math.max(period, first + at[axis]);
            }
        }
        return List.of(booked);
    }
}
