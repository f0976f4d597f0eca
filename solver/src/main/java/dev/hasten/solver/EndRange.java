package dev.hasten.solver;

/** The least numbers of periods within which an order ends with a chance of at least 10%, 50% and 90%. */
public record EndRange(double p10, double p50, double p90) {
    /** A chance that falls short by no more than this counts as reached. */
    public static final double ROUNDING = 1e-9;

    /** The range of a distribution of the periods to the end. */
    public static EndRange of(Distribution periods) {
        return new EndRange(
                periods.quantile(0.1 - ROUNDING), periods.quantile(0.5 - ROUNDING), periods.quantile(0.9 - ROUNDING));
    }
}
