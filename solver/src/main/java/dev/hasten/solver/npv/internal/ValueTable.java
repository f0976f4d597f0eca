package dev.hasten.solver.npv.internal;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.WorkerThreads;
import dev.hasten.solver.npv.NpvModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The value of every set of finished activities, by the backward recursion of Hermans and Leus. Time is proportional to
 * the sets times their open activities. Only two layers are held while it works; a table that is kept has four bytes a
 * cell.
 */
final class ValueTable {
    /** The inner chains span at most this many cells. More would leave ever more of each box unused. */
    private static final double BOX = 200_000;

    private static final int REPORT_EVERY = 16;

    private final Chains chains;
    private final int inner;
    private final List<Layer> layers = new ArrayList<>();
    private final List<float[]> kept = new ArrayList<>();
    private double first;

    /**
     * Works out the values.
     *
     * @param early whether they are those of starting everything as early as it can be
     * @param keep whether {@link #value} will be asked
     * @throws ArithmeticException if a layer does not fit
     */
    ValueTable(NpvModel model, boolean early, boolean keep, SolveOptions options) {
        this(model, early, keep, BOX, options);
    }

    /** The same, with inner chains that span at most {@code box} cells. */
    ValueTable(NpvModel model, boolean early, boolean keep, double box, SolveOptions options) {
        chains = new Chains(model.network(), Integer.MAX_VALUE);
        inner = chains.within(box);
        int count = 1
                + Arrays.stream(chains.members, inner, chains.count())
                        .mapToInt(chain -> chain.length)
                        .sum();
        double[][] buffers = {{}, {}};
        try (WorkerThreads<BlockSweep> workers =
                new WorkerThreads<>(options.threads(), () -> new BlockSweep(model, chains, inner, early))) {
            Layer after = Layer.last(chains, inner);
            Layer layer = after;
            for (int done = 0; done < count; done++) {
                if (buffers[done % 2].length < layer.cells()) {
                    if (8.0 * (layer.cells() + (double) buffers[1 - done % 2].length) > options.memory()) {
                        throw new ArithmeticException("Two layers need more memory.");
                    }
                    // The old buffer goes first, so that both need not fit.
                    buffers[done % 2] = new double[0];
                    buffers[done % 2] = new double[layer.cells()];
                }
                int layersDone = done;
                Runnable report = () -> options.progress().report("Solving", layersDone, count);
                Layer earlier = sweep(workers, layer, buffers[done % 2], after, buffers[1 - done % 2], report);
                if (keep) {
                    keep(layer, buffers[done % 2]);
                }
                first = buffers[done % 2][0];
                after = layer;
                layer = earlier;
            }
        }
    }

    /** Values a layer, while one of the threads first lists the layer before it, which it returns. */
    private static Layer sweep(
            WorkerThreads<BlockSweep> workers,
            Layer layer,
            double[] values,
            Layer after,
            double[] later,
            Runnable report) {
        Layer[] earlier = {layer};
        workers.run(-1, layer.blocks(), layer.cells() > 5000, (sweep, block) -> {
            if (block % REPORT_EVERY == 0) {
                report.run();
            }
            if (block < 0) {
                earlier[0] = layer.earlier();
            } else {
                sweep.sweep(layer, block, values, after, later);
            }
        });
        return earlier[0];
    }

    private void keep(Layer layer, double[] values) {
        float[] rounded = new float[layer.cells()];
        for (int cell = 0; cell < rounded.length; cell++) {
            rounded[cell] = (float) values[cell];
        }
        layers.add(layer);
        kept.add(rounded);
    }

    /** The value before anything has finished. */
    double first() {
        return first;
    }

    double value(BitSet finished) {
        return value(chains.positions(finished));
    }

    /** The value at a position on each of the {@link #chains}. */
    double value(int[] at) {
        int layer = layers.size() - 1;
        for (int chain = inner; chain < at.length; chain++) {
            layer -= at[chain];
        }
        return kept.get(layer)[layers.get(layer).cell(at)];
    }

    Chains chains() {
        return chains;
    }
}
