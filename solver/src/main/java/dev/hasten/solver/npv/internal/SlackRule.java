package dev.hasten.solver.npv.internal;

import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.StartRule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A rule that needs no table. Delaying an activity saves interest on its cost, and loses interest on the project's
 * worth W if it turns out critical. The chance of that is taken to fall exponentially with its slack, so an activity
 * starts once its slack is at most θσ(κ + ln(W / cost)), where σ is the spread of the longest chain.
 */
final class SlackRule implements StartRule {
    private static final double[] WIDTHS = {0.1, 0.2, 0.3, 0.45, 0.7, 1.1, 1e6};
    private static final double[] SHIFTS = {-2, -1, 0, 1};

    /** The settings θ and κ. */
    final double width;

    final double shift;

    private final NpvModel model;
    private final double[] tails;
    private final double[] spreads;
    private final double[] logCosts;
    private final double[] carried;

    SlackRule(NpvModel model, double width, double shift) {
        this.model = model;
        this.width = width;
        this.shift = shift;
        tails = model.network().tails(model::meanPeriods);
        spreads = Arrays.stream(
                        model.network().tails(activity -> model.meanPeriods(activity) * model.meanPeriods(activity)))
                .map(Math::sqrt)
                .toArray();
        logCosts = IntStream.range(0, tails.length)
                .mapToDouble(activity -> StrictMath.log(model.cost(activity)))
                .toArray();
        carried = Subproject.carriedCosts(model);
    }

    /** The rule with middling settings, for when there is no time to try others. */
    static StartRule untuned(NpvModel model) {
        return new SlackRule(model, 0.25, 0);
    }

    /** The rule with each of the settings that are worth trying, the {@link #untuned} one first. */
    static List<StartRule> settings(NpvModel model) {
        List<StartRule> rules = new ArrayList<>(List.of(untuned(model)));
        for (double width : WIDTHS) {
            Arrays.stream(SHIFTS).forEach(shift -> rules.add(new SlackRule(model, width, shift)));
        }
        return rules;
    }

    @Override
    public BitSet work(BitSet finished, BitSet open, BitSet running) {
        return model.withAnchors(bySlack(finished, open, running), open);
    }

    private BitSet bySlack(BitSet finished, BitSet open, BitSet running) {
        BitSet work = (BitSet) running.clone();
        double worth = model.terms().payoff();
        for (int activity = finished.nextClearBit(0);
                activity < tails.length;
                activity = finished.nextClearBit(activity + 1)) {
            worth -= carried[activity];
        }
        int[] activities = open.stream().toArray();
        int critical = activities[0];
        int cheapest = critical;
        for (int activity : activities) {
            critical = tails[activity] > tails[critical] ? activity : critical;
            cheapest = model.cashRate(activity) > model.cashRate(cheapest) ? activity : cheapest;
        }
        if (worth <= 0) {
            work.set(work.isEmpty() ? cheapest : work.nextSetBit(0));
            return work;
        }
        double logWorth = StrictMath.log(worth) - model.terms().discount() * tails[critical];
        for (int activity : activities) {
            if (tails[critical] - tails[activity]
                            <= width * spreads[critical] * Math.max(0, shift + logWorth - logCosts[activity])
                    || activity == critical) {
                work.set(activity);
            }
        }
        return work;
    }
}
