package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.Rule;
import dev.hasten.solver.expedite.UsualRules;
import dev.hasten.solver.internal.Draws;
import java.util.Arrays;

/** The periods until an order ends, by simulation. Every state meets the same luck. */
public final class SampledEnds {
    private static final Draws DRAWS = new Draws(0x454E4453L);
    private static final int MOST_RUNS = 2000;
    private static final int LEAST_RUNS = 100;
    private static final int STEPS = 100_000;

    private SampledEnds() {}

    /** The distribution of the periods to the end under a rule. */
    public static Distribution of(ExpediteModel model, Rule rule, int[] state, int periodsLeft) {
        Walk walk = new Walk(model);
        double[] ends = new double[MOST_RUNS];
        int runs = 0;
        for (long steps = 0; runs < LEAST_RUNS || (runs < MOST_RUNS && steps < STEPS); steps += walk.periods()) {
            walk.start(state, periodsLeft, DRAWS.split(runs));
            while (walk.openCount() > 0) {
                walk.work(rule.plan(walk.state(), walk.periodsLeft()));
            }
            ends[runs++] = walk.periods();
        }
        return Distribution.ofSamples(Arrays.copyOf(ends, runs));
    }

    /** The distribution of the periods to the end at the usual effort. */
    public static Distribution unaided(ExpediteModel model, int[] state) {
        UsualRules rules = new UsualRules(model);
        return of(model, (at, left) -> rules.usual(at, model.open(at)), state, 0);
    }
}
