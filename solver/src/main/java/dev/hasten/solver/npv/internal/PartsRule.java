package dev.hasten.solver.npv.internal;

import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.StartRule;
import java.util.BitSet;
import java.util.List;

/**
 * Starts an activity when the exact tables of a {@link Division} would. One on a side goes by the table of the core
 * with that side. One in the core goes by the core's table, corrected by what each side changes: a gate on a side that
 * is far from done makes dear work in the core wait.
 *
 * @param heed the share of the sides' corrections that counts. It is below 1 since their delays overlap.
 * @param caution how far an activity on a side must be above the threshold, as a share of the interest on its cost.
 *     Its table knows of no other side, and so takes it for more critical than it is.
 */
record PartsRule(PartTables tables, double heed, double caution) implements StartRule {
    /** The tables' precision, as a share of the payoff: activities within it of the threshold are started. */
    private static final double TIE = 2e-7;

    /** The rule with each of the settings that are worth trying; the first is the best on most models. */
    static List<StartRule> settings(PartTables tables) {
        StartRule usual = new PartsRule(tables, 0.75, 0);
        return tables.count() == 1 ? List.of(usual) : List.of(usual, new PartsRule(tables, 0.6, 0.2));
    }

    @Override
    public BitSet work(BitSet finished, BitSet open, BitSet running) {
        NpvModel model = tables.model;
        PartTables.State state = tables.at(finished);
        double discount = model.terms().discount();
        BitSet work = (BitSet) running.clone();
        int best = -1;
        double bestAlone = Double.NEGATIVE_INFINITY;
        for (int activity = open.nextSetBit(0); activity >= 0; activity = open.nextSetBit(activity + 1)) {
            if (running.get(activity)) {
                continue;
            }
            double rate = model.rate(activity);
            double margin = margin(state, activity);
            double needed = tables.home(activity) == 0 ? 0 : caution * discount * model.cost(activity) / rate;
            work.set(activity, margin + TIE * model.terms().payoff() >= needed);
            double alone = (rate * margin - discount * state.value(0)) / (discount + rate);
            if (best < 0 || alone > bestAlone) {
                best = activity;
                bestAlone = alone;
            }
        }
        if (work.isEmpty() && best >= 0) {
            work.set(best);
        }
        return model.withAnchors(work, open);
    }

    private double margin(PartTables.State state, int activity) {
        int home = tables.home(activity);
        double own = state.margin(home, activity);
        double corrections = 0;
        for (int part = 1; home == 0 && part < tables.count(); part++) {
            corrections += state.margin(part, activity) - own;
        }
        return own + heed * corrections;
    }
}
