package dev.hasten.solver.expedite.internal.approximate;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds a strategy against others, and against the usual rules, on the same simulated orders. */
final class Contest {
    private static final int SAMPLE = -3;
    private static final int LEAST_RUNS = 4;
    private static final int MOST_RUNS = 20_000;

    /** A rival that is worse by so many standard errors on the first few orders runs no more. */
    private static final double CLEARLY = 3;

    private final Simulator simulator;
    private final int periodsLeft;
    private final int runs;
    private Strategy best;
    private @Nullable Runs bestRuns;

    /** For orders with so many periods, and about so many of them for each rival. */
    Contest(Simulator simulator, Strategy first, int periodsLeft, double orders) {
        this.simulator = simulator;
        this.periodsLeft = periodsLeft;
        runs = (int) Math.max(LEAST_RUNS, Math.min(MOST_RUNS, orders));
        best = first;
    }

    Strategy best() {
        return best;
    }

    /** Takes a rival if it saves more than a share of the cost, which may be negative, and says whether it did. */
    boolean offer(Strategy rival, double share) {
        Runs held = bestRuns != null ? bestRuns : run(best, runs);
        bestRuns = held;
        int few = Math.max(LEAST_RUNS, runs / 16);
        Runs own = run(rival, few);
        Runs extra = own.less(held);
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
     * Offers a strategy under each of some usual rules. Takes the best if that costs less, and returns its name; else
     * null.
     */
    @Nullable
    String offerRules(Strategy tuned, List<String> rules) {
        String taken = null;
        for (String rule : rules) {
            List<Stance> following =
                    tuned.stances.stream().map(stance -> stance.following(rule)).toList();
            taken = offer(tuned.with(following), 1e-9) ? rule : taken;
        }
        return taken;
    }

    private Runs run(Strategy strategy, int count) {
        return simulator.run("Comparing", strategy, periodsLeft, SAMPLE, count);
    }
}
