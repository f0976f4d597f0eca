package dev.hasten.solver.npv.internal;

import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.WorkerThreads;
import dev.hasten.solver.npv.NpvModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link PartTable} for each part of a {@link Division}: the core alone, and then the core with each side. */
final class PartTables {
    /** The number of the part that is the core alone. */
    static final int CORE = 0;

    /** Activities that a part leaves out start before they must, so they cost more than their least. */
    private static final double EARLINESS = 1.12;

    final NpvModel model;
    final Division division;

    /** By activity, the first part that has it. */
    private final int[] home;

    private final List<BitSet> members = new ArrayList<>();
    private volatile List<PartTable> parts = List.of();

    /** The tables are worked out by {@link #fill}, or when they are first needed. */
    PartTables(NpvModel model, Division division) {
        this.model = model;
        this.division = division;
        members.add(division.core());
        for (BitSet side : division.sides()) {
            BitSet both = (BitSet) side.clone();
            both.or(division.core());
            members.add(both);
        }
        home = new int[model.network().size()];
        for (int part = members.size() - 1; part >= 0; part--) {
            for (int activity : members.get(part).stream().toArray()) {
                home[activity] = part;
            }
        }
    }

    synchronized void fill(SolveOptions options) {
        if (parts.isEmpty()) {
            double[] carried = Arrays.stream(Subproject.carriedCosts(model))
                    .map(cost -> EARLINESS * cost)
                    .toArray();
            SolveOptions each = options.withMemory(Long.MAX_VALUE)
                    .withThreads(members.size() == 1 ? options.threads() : 1)
                    .withProgress(Progress.NONE);
            parts = WorkerThreads.map(
                    members,
                    "Solving parts",
                    options,
                    part -> new PartTable(model, part, Subproject.payoff(model, part, carried), each));
        }
    }

    int count() {
        return members.size();
    }

    /** The first part that has an activity. */
    int home(int activity) {
        return home[activity];
    }

    boolean isInCore(int activity) {
        return home[activity] == CORE;
    }

    /** What the tables say of a set of finished activities. */
    State at(BitSet finished) {
        if (parts.isEmpty()) {
            fill(SolveOptions.defaults());
        }
        return new State(finished);
    }

    /** The values of all parts in one state. Each part is looked up when it is first needed. It is for one thread. */
    final class State {
        private final BitSet finished;
        private final PartTable.@Nullable Values[] known = new PartTable.Values[parts.size()];

        private State(BitSet finished) {
            this.finished = finished;
        }

        private PartTable.Values of(int part) {
            PartTable.Values values = known[part];
            if (values == null) {
                values = parts.get(part).new Values(finished);
                known[part] = values;
            }
            return values;
        }

        double value(int part) {
            return of(part).value();
        }

        /** What a part's value gains when one of its open activities finishes. */
        double gain(int part, int activity) {
            return of(part).gain(activity);
        }

        /** That gain less the activity's cost with interest. The part's optimum runs it if this is not below zero. */
        double margin(int part, int activity) {
            return gain(part, activity) + model.cashRate(activity) / model.rate(activity);
        }
    }
}
