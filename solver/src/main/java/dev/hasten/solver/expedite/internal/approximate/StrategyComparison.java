package dev.hasten.solver.expedite.internal.approximate;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the best strategy so far, and compares rivals with it on the same simulated orders. */
final class StrategyComparison {
    private static final int SAMPLE = -3;
    private static final int LEAST_RUNS = 4;
    private static final int MOST_RUNS = 20_000;

    /** A rival is dropped if it is worse by so many standard errors on the first few orders. */
    private static final double CLEARLY = 3;

    private final Simulator simulator;
    private final int periodsLeft;
    private final int runs;
    private Strategy best;
    private @Nullable SampledCosts bestRuns;

    /**
     * Starts from a strategy.
     *
     * @param periodsLeft the periods that each simulated order has until it is due
     * @param orders about how many orders to simulate for each rival
     */
    StrategyComparison(Simulator simulator, Strategy first, int periodsLeft, double orders) {
        this.simulator = simulator;
        this.periodsLeft = periodsLeft;
        runs = (int) Math.max(LEAST_RUNS, Math.min(MOST_RUNS, orders));
        best = first;
    }

    Strategy best() {
        return best;
    }

    /**
     * Makes a rival the best strategy if it saves more than a share of the cost, and says whether it did. With a
     * negative share, the rival may cost that much more.
     */
    boolean offer(Strategy rival, double share) {
        SampledCosts held = bestRuns != null ? bestRuns : run(best, runs);
        bestRuns = held;
        int few = Math.max(LEAST_RUNS, runs / 16);
        SampledCosts own = run(rival, few);
        SampledCosts extra = own.less(held);
        double needed = share * Math.abs(held.mean()) + Math.copySign(Double.MIN_NORMAL, share);
        if (extra.mean() + needed > CLEARLY * extra.standardError()) {
            return false;
        }
        own = few < runs ? run(rival, runs) : own;
        extra = own.less(held);
        // Where time ran out, a few lucky orders must not decide.
        double doubt = extra.count() < runs ? CLEARLY * extra.standardError() : 0;
        if (extra.mean() + doubt >= -needed) {
            return false;
        }
        best = rival;
        bestRuns = own;
        return true;
    }

    /**
     * Tries a strategy with each of some usual rules in all its bands. Returns the name of the rule that is now the
     * best, or null if none beat the best strategy.
     */
    @Nullable
    String offerRules(Strategy tuned, List<String> rules) {
        String taken = null;
        for (String rule : rules) {
            List<TimeBand> following =
                    tuned.bands.stream().map(band -> band.following(rule)).toList();
            taken = offer(tuned.with(following), 1e-9) ? rule : taken;
        }
        return taken;
    }

    private SampledCosts run(Strategy strategy, int count) {
        return simulator.run("Comparing", strategy, periodsLeft, SAMPLE, count);
    }
}
