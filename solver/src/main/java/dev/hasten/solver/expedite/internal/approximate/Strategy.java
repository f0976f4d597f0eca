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
 *   <li>the usual rule of the order's {@link Stance}, if that has one;
 *   <li>the core's table for its own activities, while the longest chain is among them and the order is not sure to be
 *   late; <li>the {@link Planner}, with the stance's settings, for whatever is still to be chosen. </ol>
 */
final class Strategy {
    final Groundwork groundwork;

    /**
     * By rising share of the time needed. The first holds from zero; if there are others, it is for orders that are
     * sure to be late, and plans as if they were overdue already.
     */
    final List<Stance> stances;

    final @Nullable PartTable endgame;
    final @Nullable PartTable core;

    private final Outlook[] outlooks;
    private final @Nullable Rule certaintyEquivalent;

    private Strategy(
            Groundwork groundwork,
            List<Stance> stances,
            @Nullable PartTable endgame,
            @Nullable PartTable core,
            @Nullable Rule certaintyEquivalent) {
        this.groundwork = groundwork;
        this.stances = stances;
        this.endgame = endgame;
        this.core = core;
        this.certaintyEquivalent = certaintyEquivalent;
        outlooks = stances.stream()
                .map(stance -> new Outlook(groundwork, stance.settings()))
                .toArray(Outlook[]::new);
    }

    /** One with no tables. */
    Strategy(Groundwork groundwork, List<Stance> stances) {
        this(groundwork, stances, null, null, null);
    }

    Strategy with(List<Stance> others) {
        return new Strategy(groundwork, others, endgame, core, certaintyEquivalent);
    }

    Strategy withTables(@Nullable PartTable otherEndgame, @Nullable PartTable otherCore) {
        return new Strategy(groundwork, stances, otherEndgame, otherCore, certaintyEquivalent);
    }

    /** That rule has a table too. Without it, a stance that names it goes by its settings. */
    Strategy withCertaintyEquivalent(@Nullable Rule rule) {
        return new Strategy(groundwork, stances, endgame, core, rule);
    }

    boolean usesChains() {
        return Arrays.stream(outlooks).anyMatch(outlook -> outlook.chains != null);
    }

    Outlook outlook() {
        return outlooks[0];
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
        int longest = stances.size() == 1 && core == null ? real.open()[0] : longestChain(real);
        double share = Math.max(0, real.periodsLeft()) / groundwork.fastest(real.state(), longest);
        int stance = stances.size() - 1;
        while (stance > 0 && stances.get(stance).from() > share) {
            stance--;
        }
        planner.use(outlooks[stance]);
        boolean behind = stance == 0 && stances.size() > 1;
        Planner.Position at = behind ? real.overdue() : real;
        int[] given = given(stances.get(stance).rule(), at, !behind && core != null && core.part.has(longest));
        if (given == null) {
            return planner.plan(at, allowed, plan);
        }
        ExpeditePolicy.Allowed keeping =
                (activity, option) -> (given[activity] != ExpediteModel.IDLE && allowed.test(activity, given[activity]))
                        ? option == given[activity]
                        : allowed.test(activity, option);
        return planner.plan(at, keeping, plan) || planner.plan(at, allowed, plan);
    }

    private int longestChain(Planner.Position at) {
        int longest = at.open()[0];
        double most = 0;
        for (int i = 0; i < at.count(); i++) {
            double periods = groundwork.fastest(at.state(), at.open()[i]);
            if (periods > most) {
                most = periods;
                longest = at.open()[i];
            }
        }
        return longest;
    }

    private int @Nullable [] given(@Nullable String rule, Planner.Position at, boolean byCore) {
        if (CertaintyEquivalent.NAME.equals(rule)) {
            return certaintyEquivalent == null ? null : certaintyEquivalent.plan(at.state(), at.periodsLeft());
        }
        if (rule != null) {
            return groundwork.rules.plan(rule, at.state(), Arrays.copyOf(at.open(), at.count()), at.periodsLeft());
        }
        return byCore && core != null ? core.plan(at.state(), at.periodsLeft()) : null;
    }

    /** Of the tables, only their parts are written. */
    void write(DataOutput out) throws IOException {
        Binary.writeList(out, stances, Stance::write);
        write(endgame, out);
        write(core, out);
    }

    private static void write(@Nullable PartTable table, DataOutput out) throws IOException {
        List<Integer> from = table == null
                ? List.of()
                : Arrays.stream(table.part.from).boxed().toList();
        Binary.writeList(out, from, (units, to) -> to.writeInt(units));
    }

    static Strategy read(ExpediteModel model, DataInput in) throws IOException {
        List<Stance> stances = Binary.readList(in, Stance::read);
        boolean certain = stances.stream().anyMatch(stance -> CertaintyEquivalent.NAME.equals(stance.rule()));
        return new Strategy(
                new Groundwork(model),
                stances,
                readTable(model, in),
                readTable(model, in),
                certain ? CertaintyEquivalent.of(model).orElse(null) : null);
    }

    private static @Nullable PartTable readTable(ExpediteModel model, DataInput in) throws IOException {
        int[] from = Binary.readList(in, DataInput::readInt).stream()
                .mapToInt(units -> units)
                .toArray();
        return from.length == 0 ? null : PartTable.known(new Part(model, from));
    }
}
