package dev.hasten.solver.npv.internal;

import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Crew;
import dev.hasten.solver.npv.NpvModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The exact values of the parts of a {@link Division}: part 0 is the core, and each other is the core with one side.
 */
final class PartTables {
    /** The parts' chains are closely linked, so larger boxes would be mostly empty. */
    private static final double BOX = 2000;

    /** Activities that a part leaves out start before they must, so they cost more than their least. */
    private static final double EARLINESS = 1.12;

    final NpvModel model;
    final Division division;

    /** By activity, the first part that has it. */
    private final int[] home;

    private final List<BitSet> members = new ArrayList<>();
    private volatile List<Part> parts = List.of();

    /** A table, with its chains by the numbers that their activities have in the whole project. */
    private static final class Part {
        final ValueTable table;
        final int[][] chains;
        final int[] chainOf;

        Part(NpvModel model, BitSet members, double[] carried, SolveOptions options) {
            // A part is never abandoned, so that its values still rank the activities where it makes a loss.
            NpvModel.Terms terms = new NpvModel.Terms(
                    Subproject.payoff(model, members, carried), model.terms().discount(), false);
            table = new ValueTable(Subproject.of(model, members, terms), false, true, BOX, options);
            int[] numbers = members.stream().toArray();
            chains = Arrays.stream(table.chains().members)
                    .map(chain -> Arrays.stream(chain).map(own -> numbers[own]).toArray())
                    .toArray(int[][]::new);
            chainOf = new int[model.network().size()];
            for (int chain = 0; chain < chains.length; chain++) {
                for (int activity : chains[chain]) {
                    chainOf[activity] = chain;
                }
            }
        }
    }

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
            parts = Crew.map(members, "Solving parts", options, some -> new Part(model, some, carried, each));
        }
    }

    int count() {
        return members.size();
    }

    /** The first part that has an activity. */
    int home(int activity) {
        return home[activity];
    }

    /** What the tables say of a set of finished activities. */
    State at(BitSet finished) {
        if (parts.isEmpty()) {
            fill(SolveOptions.defaults());
        }
        return new State(finished);
    }

    /** Looks up each part when it is first asked about. It is for one thread. */
    final class State {
        private final BitSet finished;
        private final int[][] positions = new int[parts.size()][];
        private final double[] values = new double[parts.size()];

        private State(BitSet finished) {
            this.finished = finished;
        }

        double value(int part) {
            if (positions[part] == null) {
                int[][] chains = parts.get(part).chains;
                int[] at = new int[chains.length];
                for (int chain = 0; chain < at.length; chain++) {
                    while (at[chain] < chains[chain].length && finished.get(chains[chain][at[chain]])) {
                        at[chain]++;
                    }
                }
                positions[part] = at;
                values[part] = parts.get(part).table.value(at);
            }
            return values[part];
        }

        /** What a part's value gains when one of its open activities finishes. */
        double gain(int part, int activity) {
            double before = value(part);
            int[] at = positions[part];
            int chain = parts.get(part).chainOf[activity];
            at[chain]++;
            double after = parts.get(part).table.value(at);
            at[chain]--;
            return after - before;
        }

        /** That gain less the activity's cost with interest. The part's optimum runs it if this is not below zero. */
        double margin(int part, int activity) {
            return gain(part, activity) + model.cashRate(activity) / model.rate(activity);
        }
    }
}
