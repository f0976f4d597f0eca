package dev.hasten.solver.npv.internal;

import dev.hasten.solver.npv.NpvModel;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Starts an activity when the exact tables of a {@link Division} say that it pays. No table knows the whole project, so
 * the answer of one table is corrected by what the others know.
 *
 * <ul>
 *   <li>An activity in the core goes by the core's table, plus the change that each side makes to that answer. Thus
 *       expensive work in the core waits while a slow approval on a side is unfinished.
 *   <li>An activity on a side goes by the table of the core with that side. That table lacks the other sides, so it
 *       overrates how much the project is waiting for this activity. The more urgent the other sides are, the further
 *       the activity must be above break-even before it starts.
 * </ul>
 *
 * @param sideWeight the share of the sides' changes that counts for an activity in the core. It is below 1 because the
 *     delays that the sides cause overlap.
 * @param caution how much the other sides hold back an activity on a side; see {@link #sideMargin}
 */
record PartsRule(PartTables tables, double sideWeight, double caution) implements TableRule {
    /** The tables' precision, as a share of the payoff: activities this close to break-even are started. */
    private static final double TIE = 2e-7;

    /** The rule with each of the settings that are worth trying; the first is the best on most models. */
    static List<PartsRule> settings(PartTables tables) {
        PartsRule usual = new PartsRule(tables, 0.75, 1.5);
        return tables.count() == 1 ? List.of(usual) : List.of(usual, new PartsRule(tables, 0.75, 0));
    }

    @Override
    public IntToDoubleFunction gains(BitSet finished) {
        PartTables.State state = tables.at(finished);
        return activity -> state.gain(tables.home(activity), activity);
    }

    @Override
    public BitSet work(BitSet finished, BitSet open, BitSet running) {
        NpvModel model = tables.model;
        PartTables.State state = tables.at(finished);
        double discount = model.terms().discount();
        int[] inCore = open.stream().filter(tables::isInCore).toArray();
        double sidesUrgency = open.stream()
                .filter(activity -> !tables.isInCore(activity))
                .mapToDouble(activity -> urgency(state, tables.home(activity), activity))
                .sum();
        BitSet work = (BitSet) running.clone();
        int best = -1;
        double bestAlone = Double.NEGATIVE_INFINITY;
        for (int activity = open.nextSetBit(0); activity >= 0; activity = open.nextSetBit(activity + 1)) {
            if (running.get(activity)) {
                continue;
            }
            double margin = tables.isInCore(activity)
                    ? coreMargin(state, activity)
                    : sideMargin(state, activity, inCore, sidesUrgency);
            work.set(activity, margin + TIE * model.terms().payoff() >= 0);
            double rate = model.rate(activity);
            double alone = (rate * margin - discount * state.value(PartTables.CORE)) / (discount + rate);
            if (best < 0 || alone > bestAlone) {
                best = activity;
                bestAlone = alone;
            }
        }
        if (work.isEmpty() && best >= 0) {
            // The project goes on, so something must run: the activity that does best by itself.
            work.set(best);
        }
        return model.withAnchors(work, open);
    }

    private double coreMargin(PartTables.State state, int activity) {
        double own = state.margin(PartTables.CORE, activity);
        double changes = 0;
        for (int part = 1; part < tables.count(); part++) {
            changes += state.margin(part, activity) - own;
        }
        return own + sideWeight * changes;
    }

    /**
     * The margin in the activity's own table, less caution × interest × ln(1 + unseen / seen). Here <i>seen</i> is the
     * urgency of the open activities in that table, and <i>unseen</i> is the urgency of those on other sides.
     */
    private double sideMargin(PartTables.State state, int activity, int[] inCore, double sidesUrgency) {
        int part = tables.home(activity);
        double margin = state.margin(part, activity);
        double own = urgency(state, part, activity);
        double seen = own;
        for (int other : inCore) {
            seen += urgency(state, part, other);
        }
        double unseen = Math.max(0, sidesUrgency - own);
        double interest = interest(activity) / tables.model.rate(activity);
        return seen > 0 ? margin - caution * interest * StrictMath.log1p(unseen / seen) : margin;
    }

    /** What a part gains for each period of work on an activity, by ending sooner. It is never below zero. */
    private double urgency(PartTables.State state, int part, int activity) {
        return Math.max(0, tables.model.rate(activity) * state.margin(part, activity) + interest(activity));
    }

    /** The interest on an activity's cost for one period. */
    private double interest(int activity) {
        return tables.model.terms().discount() * tables.model.cost(activity);
    }
}
