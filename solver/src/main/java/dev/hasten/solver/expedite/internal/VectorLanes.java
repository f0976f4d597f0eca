package dev.hasten.solver.expedite.internal;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernel's inner loops on the Vector API. Java's own vectoriser leaves them alone, since it cannot tell that two
 * arrays read and written at different offsets are distinct.
 *
 * <p>A loop runs on past the end of its plans rather than pay for a masked step. Runs are written from left to right,
 * so whatever one spoils the next writes again.
 *
 * <p>No vector is passed to a method here or carried round a loop. Java 17 then sometimes allocates every vector, which
 * is several times slower than the plain loops.
 */
final class VectorLanes extends Lanes {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED.length() <= PADDING
            ? DoubleVector.SPECIES_PREFERRED
            : DoubleVector.SPECIES_512;
    private static final int WIDTH = SPECIES.length();

    @Override
    int width() {
        return WIDTH;
    }

    @Override
    void contract(Menu.Level level, Axis.Move[] moves, int rest, double[] in, double[] out) {
        if (level.shorter < 3) {
            super.contract(level, moves, rest, in, out);
            return;
        }
        int[] runs = level.runs;
        int slab = rest * level.shorter;
        for (int place = 0; place < rest; place++) {
            for (int run = 0; run < runs.length; run += Menu.RUN) {
                Axis.Move move = moves[runs[run]];
                int from = place * level.shorter + runs[run + 1];
                int to = place * level.longer + runs[run + 2];
                if (move.to.length == 1) {
                    scale(move.chance[0], in, move.to[0] * slab + from, out, to, runs[run + 3]);
                } else {
                    blend(move, in, from, slab, out, to, runs[run + 3]);
                }
                for (int outcome = 3; outcome < move.to.length; outcome++) {
                    add(move.chance[outcome], in, move.to[outcome] * slab + from, out, to, runs[run + 3]);
                }
            }
        }
    }

    private static void scale(double chance, double[] in, int from, double[] out, int to, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector.fromArray(SPECIES, in, from + i).mul(chance).intoArray(out, to + i);
        }
    }

    private static void blend(Axis.Move move, double[] in, int from, int slab, double[] out, int to, int count) {
        int first = move.to[0] * slab + from;
        int second = move.second * slab + from;
        int third = move.third * slab + from;
        double p = move.chance[0];
        double q = move.secondChance;
        double r = move.thirdChance;
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector.fromArray(SPECIES, in, first + i)
                    .mul(p)
                    .add(DoubleVector.fromArray(SPECIES, in, second + i).mul(q))
                    .add(DoubleVector.fromArray(SPECIES, in, third + i).mul(r))
                    .intoArray(out, to + i);
        }
    }

    private static void add(double chance, double[] in, int from, double[] out, int to, int count) {
        for (int i = 0; i < count; i += WIDTH) {
            DoubleVector.fromArray(SPECIES, in, from + i)
                    .mul(chance)
                    .add(DoubleVector.fromArray(SPECIES, out, to + i))
                    .intoArray(out, to + i);
        }
    }

    @Override
    int nextWithin(double[] sums, double[] costs, double[] scales, int from, int count, double limit) {
        int plan = from;
        while (plan < count
                && !DoubleVector.fromArray(SPECIES, costs, plan)
                        .add(DoubleVector.fromArray(SPECIES, sums, plan))
                        .mul(DoubleVector.fromArray(SPECIES, scales, plan))
                        .compare(VectorOperators.LE, limit)
                        .anyTrue()) {
            plan += WIDTH;
        }
        return super.nextWithin(sums, costs, scales, plan, count, limit);
    }

    @Override
    void addScaled(double[] sums, int at, double[] chances, double value, int count) {
        if (count < WIDTH) {
            super.addScaled(sums, at, chances, value, count);
        } else {
            add(value, chances, 0, sums, at, count);
        }
    }
}
