package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.Rule;
import dev.hasten.solver.expedite.internal.CertaintyEquivalent;
import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that an approximate policy decides by. The first of these that applies gives the plan:
 *
 * <ol>
 *   <li>the endgame's table, once that holds all the work that is left;
 *   <li>the usual rule of the order's {@link TimeBand}, if that has one;
 *   <li>the core's table for its own activities, while the longest chain is among them and the order is not sure to be
 *       late;
 *   <li>the {@link Planner}, with the band's settings, for whatever is still to be chosen.
 * </ol>
 */
final class Strategy {
    final PreparedModel prepared;

    /**
     * The bands, by rising time left. The first begins at zero. If there are several, the first is for orders that are
     * sure to be late, and plans as if they were already overdue.
     */
    final List<TimeBand> bands;

    final @Nullable PartTable endgame;
    final @Nullable PartTable core;

    private final CostEstimate[] costEstimates;
    private final @Nullable Rule certaintyEquivalent;

    private Strategy(
            PreparedModel prepared,
            List<TimeBand> bands,
            @Nullable PartTable endgame,
            @Nullable PartTable core,
            @Nullable Rule certaintyEquivalent) {
        this.prepared = prepared;
        this.bands = bands;
        this.endgame = endgame;
        this.core = core;
        this.certaintyEquivalent = certaintyEquivalent;
        costEstimates = bands.stream()
                .map(band -> new CostEstimate(prepared, band.settings()))
                .toArray(CostEstimate[]::new);
    }

    /** A strategy with no tables. */
    Strategy(PreparedModel prepared, List<TimeBand> bands) {
        this(prepared, bands, null, null, null);
    }

    Strategy with(List<TimeBand> others) {
        return new Strategy(prepared, others, endgame, core, certaintyEquivalent);
    }

    Strategy withTables(@Nullable PartTable otherEndgame, @Nullable PartTable otherCore) {
        return new Strategy(prepared, bands, otherEndgame, otherCore, certaintyEquivalent);
    }

    /**
     * The same strategy with the certainty-equivalent rule, which needs a table of its own. Without that rule, a band
     * that names it goes by its settings.
     */
    Strategy withCertaintyEquivalent(@Nullable Rule rule) {
        return new Strategy(prepared, bands, endgame, core, rule);
    }

    boolean usesChains() {
        return Arrays.stream(costEstimates).anyMatch(costEstimate -> costEstimate.chains != null);
    }

    CostEstimate costEstimate() {
        return costEstimates[0];
    }

    /** The endgame's table, if that holds all that is left of a state; else null. */
    @Nullable
    PartTable tableFor(int[] state, int[] open, int count) {
        return endgame != null && endgame.covers(state, open, count) ? endgame : null;
    }

    /**
     * Has a planner write the plan for a state before the endgame, and says whether any is allowed. Where a rule or the
     * core asks for what is not allowed, the planner chooses.
     */
    boolean plan(Planner planner, Planner.Position real, ExpeditePolicy.Allowed allowed, int[] plan) {
        int longest = bands.size() == 1 && core == null ? real.open()[0] : longestChain(real);
        double share = Math.max(0, real.periodsLeft()) / prepared.fastest(real.state(), longest);
        int band = bands.size() - 1;
        while (band > 0 && bands.get(band).from() > share) {
            band--;
        }
        planner.use(costEstimates[band]);
        boolean behind = band == 0 && bands.size() > 1;
        Planner.Position at = behind ? real.overdue() : real;
        int[] given = given(bands.get(band).rule(), at, !behind && core != null && core.part.has(longest));
        if (given == null) {
            return planner.plan(at, allowed, plan);
        }
        ExpeditePolicy.Allowed keeping = (activity, option) -> {
            boolean isGiven = given[activity] != ExpediteModel.IDLE && allowed.test(activity, given[activity]);
            return isGiven ? option == given[activity] : allowed.test(activity, option);
        };
        return planner.plan(at, keeping, plan) || planner.plan(at, allowed, plan);
    }

    /** The open activity that has the longest chain ahead of it. */
    private int longestChain(Planner.Position at) {
        int longest = at.open()[0];
        double most = 0;
        for (int i = 0; i < at.count(); i++) {
            double periods = prepared.fastest(at.state(), at.open()[i]);
            if (periods > most) {
                most = periods;
                longest = at.open()[i];
            }
        }
        return longest;
    }

    /** The efforts that a usual rule or the core's table prescribes; null if the planner is free to choose. */
    private int @Nullable [] given(@Nullable String rule, Planner.Position at, boolean byCore) {
        if (CertaintyEquivalent.NAME.equals(rule)) {
            return certaintyEquivalent == null ? null : certaintyEquivalent.plan(at.state(), at.periodsLeft());
        }
        if (rule != null) {
            return prepared.rules.plan(rule, at.state(), Arrays.copyOf(at.open(), at.count()), at.periodsLeft());
        }
        return byCore && core != null ? core.plan(at.state(), at.periodsLeft()) : null;
    }

    /** Writes the bands, and which parts the tables cover. The tables themselves are filled again after reading. */
    void write(DataOutput out) throws IOException {
        Binary.writeList(out, bands, TimeBand::write);
        write(endgame, out);
        write(core, out);
    }

    private static void write(@Nullable PartTable table, DataOutput out) throws IOException {
        Binary.writeInts(out, table == null ? new int[0] : table.part.from);
    }

    static Strategy read(ExpediteModel model, DataInput in) throws IOException {
        List<TimeBand> bands = Binary.readList(in, TimeBand::read);
        boolean certain = bands.stream().anyMatch(band -> CertaintyEquivalent.NAME.equals(band.rule()));
        return new Strategy(
                new PreparedModel(model),
                bands,
                readTable(model, in),
                readTable(model, in),
                certain ? CertaintyEquivalent.of(model).orElse(null) : null);
    }

    private static @Nullable PartTable readTable(ExpediteModel model, DataInput in) throws IOException {
        int[] from = Binary.readInts(in);
        return from.length == 0 ? null : PartTable.known(new Part(model, from));
    }
}
