package dev.hasten.solver.npv.internal;

import dev.hasten.solver.Mean;
import dev.hasten.solver.Network;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.internal.Draws;
import dev.hasten.solver.npv.NpvModel;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A network divided so that tables fit: a <i>core</i> of the chains that matter most, and <i>sides</i>. A side is the
 * longest chain from some activity outside the core to the end. Every such activity lies on a side.
 *
 * @param sides the activities of each that are outside the core
 */
record Division(BitSet core, List<BitSet> sides) {
    private static final int MOST_CHAINS = 32;
    private static final int MOST_SIDES = 200;

    /** Once the time is up, a core grows to no more activities than this. */
    private static final int QUICKLY_COUNTED = 100;

    private static final int SAMPLES = 400;
    private static final int SAMPLED_ACTIVITIES = 400_000;
    private static final long SEED = 0x434F5245;

    /** A core, and the number of its states. */
    record Core(BitSet activities, double states) {}

    /** The division with the largest core whose tables have at most so many states in all; empty if none has. */
    static Optional<Division> within(NpvModel model, List<Core> cores, double states) {
        for (int chains = cores.size(); chains > 0; chains--) {
            Core core = cores.get(chains - 1);
            List<BitSet> sides = sides(model, core.activities());
            double copies = 1
                    + sides.stream().mapToDouble(side -> 1 + side.cardinality()).sum();
            if (sides.size() <= MOST_SIDES && core.states() * copies <= states) {
                return Optional.of(new Division(core.activities(), sides));
            }
        }
        return Optional.empty();
    }

    /**
     * A row of growing cores, each with at most so many states. Each adds the chain that matters most to the core
     * before it. The first core is one chain, and is there whatever its size.
     *
     * @param costWeight how much an activity's cost counts beside its time
     */
    static List<Core> cores(NpvModel model, double states, double costWeight, SolveOptions options) {
        Network network = model.network();
        double[] weights = weights(model, costWeight);
        List<Core> cores = new ArrayList<>();
        BitSet core = new BitSet();
        while (core.cardinality() < network.size() && cores.size() < MOST_CHAINS) {
            double[] tails = network.tails(activity -> core.get(activity) ? 0 : weights[activity]);
            core.or(longestChain(network, network.order(), tails));
            if (options.isTimeUp() && core.cardinality() > QUICKLY_COUNTED && !cores.isEmpty()) {
                break;
            }
            double own = cores.isEmpty() ? core.cardinality() + 1 : Subproject.states(model, core);
            if (own > states && !cores.isEmpty()) {
                break;
            }
            cores.add(new Core((BitSet) core.clone(), own));
        }
        return cores;
    }

    /**
     * What the timing of each activity puts at stake, as money times periods: the payoff for the time that it spends on
     * the critical path, and its cost for the time by which the project's length varies.
     */
    private static double[] weights(NpvModel model, double costWeight) {
        Network network = model.network();
        double[] critical = new double[network.size()];
        Mean length = new Mean();
        int samples = Math.max(20, Math.min(SAMPLES, SAMPLED_ACTIVITIES / network.size()));
        for (int run = 0; run < samples; run++) {
            Draws draws = Draws.ofRun(SEED, run);
            IntToDoubleFunction time = activity -> model.meanPeriods(activity) * draws.exponential(activity, 0);
            double[] tails = network.tails(time);
            longestChain(network, network.order(), tails).stream()
                    .forEach(activity -> critical[activity] += time.applyAsDouble(activity) / samples);
            length.add(Arrays.stream(tails).max().orElseThrow());
        }
        double worth = model.terms().payoff() * StrictMath.exp(-model.terms().discount() * length.value());
        double spread = length.standardError() * Math.sqrt(samples);
        return IntStream.range(0, critical.length)
                .mapToDouble(activity -> worth * (critical[activity] + model.meanPeriods(activity) / SAMPLES)
                        + costWeight * spread * model.cost(activity)
                        + Double.MIN_NORMAL)
                .toArray();
    }

    /** The sides of a core. It stops at one more than {@link #MOST_SIDES}, which is enough to refuse the core. */
    private static List<BitSet> sides(NpvModel model, BitSet core) {
        Network network = model.network();
        double[] tails = network.tails(model::meanPeriods);
        BitSet covered = (BitSet) core.clone();
        List<BitSet> sides = new ArrayList<>();
        for (int activity : network.order()) {
            if (!covered.get(activity) && sides.size() <= MOST_SIDES) {
                BitSet side = longestChain(network, new int[] {activity}, tails);
                side.andNot(core);
                covered.or(side);
                sides.add(side);
            }
        }
        return sides;
    }

    /** The longest chain that begins at one of some activities, given the length from each activity to the end. */
    private static BitSet longestChain(Network network, int[] starts, double[] tails) {
        BitSet chain = new BitSet();
        for (int[] next = starts; next.length > 0; ) {
            int best = next[0];
            for (int activity : next) {
                best = tails[activity] > tails[best] ? activity : best;
            }
            chain.set(best);
            next = network.successors(best);
        }
        return chain;
    }

    void write(DataOutput out) throws IOException {
        Binary.writeBits(out, core);
        Binary.writeList(out, sides, (side, to) -> Binary.writeBits(to, side));
    }

    static Division read(DataInput in) throws IOException {
        return new Division(Binary.readBits(in), Binary.readList(in, Binary::readBits));
    }
}
