package dev.hasten.analysis.results;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** Forecasts of "will it be late?" beside what happened. */
public final class Calibration {
    private static final int BINS = 10;

    private final List<Bin> bins = Stream.generate(Bin::new).limit(BINS).toList();
    private final DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    private double late;

    /** The orders whose forecasts fell in one tenth. */
    private static final class Bin {
        long orders;
        double forecasts;
        double late;
    }

    public void add(double chance, boolean wasLate) {
        if (!Double.isNaN(chance)) {
            double outcome = wasLate ? 1 : 0;
            Bin bin = bins.get((int) Math.min(BINS - 1, chance * BINS));
            bin.orders++;
            bin.forecasts += chance;
            bin.late += outcome;
            late += outcome;
            errors.accept((chance - outcome) * (chance - outcome));
        }
    }

    public long orders() {
        return errors.getCount();
    }

    /** The mean squared error. */
    public double brier() {
        return errors.getSum() / (double) orders();
    }

    public double lateShare() {
        return late / (double) orders();
    }

    /** For each tenth with orders: the mean forecast and the share late, both in percent, and the orders. */
    public List<List<Double>> points() {
        return bins.stream()
                .filter(bin -> bin.orders > 0)
                .map(bin -> List.of(
                        Math.rint(100 * bin.forecasts / (double) bin.orders),
                        Math.rint(100 * bin.late / (double) bin.orders),
                        (double) bin.orders))
                .toList();
    }
}
