package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;

/** What an exact solve may still use: table entries, steps of work, and time. */
final class Allowance {
    private final double entries;
    private final SolveOptions options;
    private double steps;

    /** Half of the options' memory is for the tables being worked on. */
    Allowance(SolveOptions options, double steps) {
        this(Math.min(2e9, (double) options.memory() / Double.BYTES / 2), steps, options);
    }

    Allowance(double entries, double steps, SolveOptions options) {
        this.entries = entries;
        this.steps = steps;
        this.options = options;
    }

    double entries() {
        return entries;
    }

    Progress progress() {
        return options.progress();
    }

    void spend(double taken) {
        steps -= taken;
    }

    boolean isSpent() {
        return steps < 0 || options.secondsLeft().getAsDouble() <= 0;
    }
}
