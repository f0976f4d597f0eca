package dev.hasten.solver.reschedule.internal;

import java.util.Arrays;

/**
 * Sizes all buffers at once, by stochastic gradient descent on release times and bookings. One simulated future gives
 * the whole gradient: a delay's cost flows back along the causes of the starts. Fractional times are rounded by one
 * random shift a future. Steps shrink as in Duchi, Hazan and Singer, "Adaptive Subgradient Methods for Online Learning
 * and Stochastic Optimization".
 */
final class Descent {
    private static final double GOLDEN = 0.6180339887498949;
    private static final int ONE = 1 << DispatchRun.FRACTION;

    private final SampledFutures futures;
    private final double[] deviations;
    private final double[] release;
    private final double[] booked;
    private final double[] squares;
    private final double[] delays;
    private final int[] times;
    private final double stride;

    Descent(SampledFutures futures, int[] from, double[] deviations) {
        this.futures = futures;
        this.deviations = deviations;
        release = Arrays.stream(from).asDoubleStream().toArray();
        booked = release.clone();
        squares = new double[from.length];
        delays = new double[from.length];
        times = new int[from.length];
        stride = Math.max(
                0.5,
                Arrays.stream(futures.waiting)
                                .mapToDouble(futures.model::meanPeriods)
                                .average()
                                .orElse(0)
                        / 5);
    }

    /** The release times, as the mean over the later half of so many steps. */
    int[] run(int[] rank, int steps) {
        double[] sums = new double[release.length];
        for (int step = 0; step < steps; step++) {
            int shift = (int) (step * GOLDEN % 1 * ONE);
            for (int activity : futures.waiting) {
                times[activity] = (int) (release[activity] * ONE) + shift;
                sums[activity] += step >= steps / 2 ? release[activity] : 0;
            }
            futures.dispatch.run(futures.takes[step % futures.takes.length], rank, times, shift);
            learn(shift);
        }
        return Arrays.stream(sums)
                .mapToInt(sum -> (int) Math.round(sum / (steps - steps / 2)))
                .toArray();
    }

    private void learn(int shift) {
        DispatchRun run = futures.dispatch;
        Arrays.fill(delays, 0);
        delays[run.last] = run.end > (long) futures.situation.left() * ONE + shift
                ? futures.model.terms().late()
                : 0;
        for (int i = run.order.length - 1; i >= 0; i--) {
            int activity = run.order[i];
            if (run.cause[activity] == DispatchRun.NONE) {
                continue;
            }
            double own = run.start[activity] > (int) (booked[activity] * ONE) + shift
                    ? deviations[activity]
                    : -deviations[activity];
            delays[activity] += own;
            if (run.cause[activity] >= 0) {
                delays[run.cause[activity]] += delays[activity];
            }
            adjust(activity, run.cause[activity] == DispatchRun.RELEASE ? delays[activity] : 0, -own);
        }
    }

    /** Steps against the slopes, is drawn back towards the booking in force, and keeps the release no later. */
    private void adjust(int activity, double releaseSlope, double bookingSlope) {
        squares[activity] += releaseSlope * releaseSlope + bookingSlope * bookingSlope;
        if (squares[activity] == 0) {
            return;
        }
        double rate = stride / Math.sqrt(squares[activity]);
        double early = release[activity] - rate * releaseSlope;
        double time = booked[activity] - rate * bookingSlope;
        int kept = futures.situation.isBooked() ? futures.situation.booked(activity) : -1;
        double pull = kept < 0 ? 0 : rate * futures.movePrice(activity, (int) Math.max(0, Math.min(kept, time)));
        double alone = towards(time, kept, pull);
        booked[activity] = Math.max(0, early <= alone ? alone : towards((early + time) / 2, kept, pull / 2));
        release[activity] = Math.max(0, Math.min(early, booked[activity]));
    }

    private static double towards(double time, int target, double step) {
        return time > target ? Math.max(target, time - step) : Math.min(target, time + step);
    }
}
