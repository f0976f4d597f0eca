package dev.hasten.solver;

/** The mean of some observations and its standard error, with Welford's update for the variance. */
public final class Mean {
    private int count;
    private double value;
    private double squares;

    /** Counts one observation. */
    public void add(double observation) {
        double step = observation - value;
        value += step / ++count;
        squares += step * (observation - value);
    }

    public int count() {
        return count;
    }

    /** The mean so far; 0 of none. */
    public double value() {
        return value;
    }

    /** Its standard error; 0 of fewer than two. */
    public double standardError() {
        return count < 2 ? 0 : Math.sqrt(squares / (count - 1) / count);
    }
}
