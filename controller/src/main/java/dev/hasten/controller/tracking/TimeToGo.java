package dev.hasten.controller.tracking;

import dev.hasten.solver.Distribution;
import java.util.stream.IntStream;

/**
 * The periods that an activity still needs, where the model's own distribution no longer describes it.
 *
 * <p>It ends t periods or more before the median with chance e^(−t / early) / 2, and t or more after it with chance
 * (1 + t / 4 late)^−4 / 2. So its 10% point is 1.6 × early before the median, and its 90% point 2 × late after it.
 */
public record TimeToGo(double median, double early, double late) {
    /** The chance at which the tail is cut off. */
    private static final double CUT = 0.005;

    private static final double MOST_PERIODS = 5000;
    private static final int POINTS = 39;

    public TimeToGo {
        median = Math.min(median, MOST_PERIODS);
        early = Math.min(early, MOST_PERIODS);
        late = Math.min(late, MOST_PERIODS / 4);
    }

    /** Just so many periods. */
    public static TimeToGo exactly(double periods) {
        return new TimeToGo(periods, 0, 0);
    }

    /**
     * For work that has outlasted what was expected of it. The longer it has, the longer it is likely to go on.
     *
     * @param expected the periods that it should have taken at most
     * @param over the periods that it has taken beyond those
     */
    public static TimeToGo overrun(double expected, double over) {
        double median = coarse(1 + 0.1 * expected + 0.5 * over);
        return new TimeToGo(median, 0.45 * median, 0.6 * median);
    }

    /** For measured work that would take so many periods more, but has stood still for some. */
    public static TimeToGo stalled(double usual, double stood) {
        double hold = coarse(0.5 * stood);
        double work = coarse(usual);
        return new TimeToGo(work + hold, 0.45 * hold + 0.1 * work, 0.6 * hold + 0.1 * work);
    }

    /**
     * Rounds to a whole number, in steps of up to an eighth of the value, so that similar orders share one solved
     * policy.
     */
    static double coarse(double periods) {
        double step = Math.max(1, Math.scalb(1.0, Math.getExponent(periods) - 3));
        return Math.max(1, step * Math.rint(periods / step));
    }

    /** The distribution in whole periods. It is at least one period, unless it is certain to be none. */
    public Distribution whole() {
        if (late == 0) {
            return Distribution.of(Math.rint(median));
        }
        double[] chances = new double[(int) Math.ceil(quantile(1 - CUT)) + 2];
        double before = 0;
        for (int periods = 1; periods < chances.length; periods++) {
            double within = periods == chances.length - 1 ? 1 : within(periods + 0.5);
            if (within >= CUT) {
                chances[periods] = within - before;
                before = within;
            }
        }
        return Distribution.ofWholes(chances);
    }

    /** The distribution as a few dozen equally likely points, for kinds whose time is continuous. */
    public Distribution points() {
        return Distribution.ofSamples(IntStream.range(0, POINTS)
                .mapToDouble(point -> Math.max(0.1 * median, quantile((point + 0.5) / POINTS)))
                .toArray());
    }

    private double within(double periods) {
        return periods < median
                ? StrictMath.exp((periods - median) / early) / 2
                : 1 - StrictMath.pow(1 + (periods - median) / (4 * late), -4) / 2;
    }

    private double quantile(double share) {
        return share < 0.5
                ? median + early * StrictMath.log(2 * share)
                : median + 4 * late * (StrictMath.pow(2 - 2 * share, -0.25) - 1);
    }
}
