package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Vectors;
import java.util.Arrays;

/**
 * The kernel's inner loops, over neighbouring plans. These are the plain ones; {@code VectorLanes} does the same sums
 * in the same order on several plans at once, so both give the same bits. It may read and write up to {@link #PADDING}
 * entries past the last plan, so every array has that much to spare.
 */
class Lanes {
    static final int PADDING = 8;
    static final Lanes PLAIN = new Lanes();

    /** The loops to use for the next piece of work, given its number of sums. */
    static Lanes after(long work) {
        return Vectors.wantedFor(work) ? Fastest.LANES : PLAIN;
    }

    /** Looks for the vector loops when they are first wanted. */
    private static final class Fastest {
        static final Lanes LANES = fastest();
    }

    /** The vector loops if this JVM has the incubating Vector API and wide registers, and else the plain ones. */
    static Lanes fastest() {
        try {
            Lanes vectors = Class.forName(Lanes.class.getPackageName() + ".VectorLanes")
                    .asSubclass(Lanes.class)
                    .getDeclaredConstructor()
                    .newInstance();
            return vectors.width() >= 4 ? vectors : PLAIN;
        } catch (ReflectiveOperationException | LinkageError e) {
            return PLAIN;
        }
    }

    /** How many plans are worked on at once. */
    int width() {
        return 1;
    }

    /**
     * Takes the expectation over one axis. {@code in} is indexed by that axis' position, then by the {@code rest}
     * positions of the later axes, then by partial plan; {@code out} by the same rest, then by longer partial plan.
     *
     * @param moves by effort, from the position at hand
     */
    void contract(Menu.Level level, Axis.Move[] moves, int rest, double[] in, double[] out) {
        int[] runs = level.runs;
        for (int run = 0; run < runs.length; run += Menu.RUN) {
            Axis.Move move = moves[runs[run]];
            if (move.to.length <= 3) {
                blendFew(level, run, move, rest, in, out);
            } else {
                blendMany(level, run, move, rest, in, out);
            }
        }
    }

    private static void blendFew(Menu.Level level, int run, Axis.Move move, int rest, double[] in, double[] out) {
        int slab = rest * level.shorter;
        int first = move.to[0] * slab + level.runs[run + 1];
        int second = move.second * slab + level.runs[run + 1];
        int third = move.third * slab + level.runs[run + 1];
        double p = move.chance[0];
        double q = move.secondChance;
        double r = move.thirdChance;
        int to = level.runs[run + 2];
        int count = level.runs[run + 3];
        if (count < rest && count <= 3) {
            for (int i = 0; i < count; i++) {
                for (int from = i, at = to + i; from < slab; from += level.shorter, at += level.longer) {
                    out[at] = p * in[first + from] + q * in[second + from] + r * in[third + from];
                }
            }
            return;
        }
        for (int from = 0; from < slab; from += level.shorter, to += level.longer) {
            if (move.to.length == 1) {
                for (int i = 0; i < count; i++) {
                    out[to + i] = p * in[first + from + i];
                }
            } else {
                for (int i = 0; i < count; i++) {
                    out[to + i] = p * in[first + from + i] + q * in[second + from + i] + r * in[third + from + i];
                }
            }
        }
    }

    private static void blendMany(Menu.Level level, int run, Axis.Move move, int rest, double[] in, double[] out) {
        int count = level.runs[run + 3];
        for (int place = 0; place < rest; place++) {
            int to = place * level.longer + level.runs[run + 2];
            Arrays.fill(out, to, to + count, 0);
            for (int outcome = 0; outcome < move.to.length; outcome++) {
                int from = (move.to[outcome] * rest + place) * level.shorter + level.runs[run + 1];
                double chance = move.chance[outcome];
                for (int i = 0; i < count; i++) {
                    out[to + i] += chance * in[from + i];
                }
            }
        }
    }

    /** The first plan from {@code from} on with (cost + sum) × scale within a limit; at least {@code count} if none. */
    int nextWithin(double[] sums, double[] costs, double[] scales, int from, int count, double limit) {
        int plan = from;
        while (plan < count && !((costs[plan] + sums[plan]) * scales[plan] <= limit)) {
            plan++;
        }
        return plan;
    }

    /** Adds value × chances to the sums from {@code at} on. Chances past the last are zero. */
    void addScaled(double[] sums, int at, double[] chances, double value, int count) {
        for (int plan = 0; plan < count; plan++) {
            sums[at + plan] += chances[plan] * value;
        }
    }
}
