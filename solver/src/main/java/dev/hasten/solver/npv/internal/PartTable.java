package dev.hasten.solver.npv.internal;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.npv.NpvModel;
import java.util.Arrays;
import java.util.BitSet;

/** The exact values of one part of a project. Activities go by their numbers in the whole project. */
final class PartTable {
    /** The chains of a part are closely linked, so larger boxes would be mostly empty. */
    private static final double BOX = 2000;

    private final ValueTable table;

    /** The activities of each of the table's chains, in order. */
    private final int[][] chains;

    private final int[] chainOf;

    /** Solves the part as a project with its own payoff. */
    PartTable(NpvModel model, BitSet members, double payoff, SolveOptions options) {
        // A part is never abandoned, so that its values still rank the activities where it makes a loss.
        NpvModel.Terms terms = new NpvModel.Terms(payoff, model.terms().discount(), false);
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

    /** The part's values at one set of finished activities. It is for one thread. */
    final class Values {
        private final int[] positions = new int[chains.length];
        private final double value;

        Values(BitSet finished) {
            for (int chain = 0; chain < chains.length; chain++) {
                while (positions[chain] < chains[chain].length && finished.get(chains[chain][positions[chain]])) {
                    positions[chain]++;
                }
            }
            value = table.value(positions);
        }

        double value() {
            return value;
        }

        /** What the value gains when an open activity of the part finishes. */
        double gain(int activity) {
            positions[chainOf[activity]]++;
            double after = table.value(positions);
            positions[chainOf[activity]]--;
            return after - value;
        }
    }
}
