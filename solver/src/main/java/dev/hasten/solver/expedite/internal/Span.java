package dev.hasten.solver.expedite.internal;

import java.util.Arrays;
import java.util.BitSet;

/** A stretch of an axis' positions, with all that they can reach in a period. Its moves lead to places in that list. */
final class Span {
    /** The first position, and how many there are. They are the first places. */
    final int from;

    final int count;

    /** The positions that can be reached, rising. */
    final int[] positions;

    /** By place, then by effort. */
    final Axis.Move[][] moves;

    final double[][] stay;

    Span(Axis axis, int from, int to) {
        this.from = from;
        count = to - from;
        stay = Arrays.copyOfRange(axis.stay, from, to);
        BitSet reached = new BitSet();
        reached.set(from, to);
        for (int position = from; position < to; position++) {
            for (Axis.Move move : axis.moves[position]) {
                for (int next : move.to) {
                    reached.set(next);
                }
            }
        }
        positions = new int[reached.cardinality()];
        for (int place = 0, position = from; place < positions.length; position = reached.nextSetBit(position + 1)) {
            positions[place++] = position;
        }
        moves = new Axis.Move[count][axis.costs.length];
        for (int place = 0; place < count; place++) {
            for (int effort = 0; effort < axis.costs.length; effort++) {
                Axis.Move move = axis.moves[from + place][effort];
                int[] places = new int[move.to.length];
                for (int i = 0; i < places.length; i++) {
                    places[i] = Arrays.binarySearch(positions, move.to[i]);
                }
                moves[place][effort] = new Axis.Move(places, move.chance);
            }
        }
    }
}
