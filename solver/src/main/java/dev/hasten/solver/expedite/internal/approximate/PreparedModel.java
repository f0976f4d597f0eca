package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.UsualRules;
import dev.hasten.solver.expedite.internal.Axis;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A model, with what is worked out once for all its approximate policies, whatever their settings. */
final class PreparedModel {
    final ExpediteModel model;
    final Axis[] axes;
    final CostEstimate.Extremes[] extremes;
    final UsualRules rules;

    /** By activity: the periods of the longest chain after it, at the fastest efforts that could pay. */
    private final double[] after;

    /**
     * By activity and position: the periods that the activity itself still takes at the fastest efforts that could pay.
     */
    private final double[][] times;

    private @Nullable ChainCosts chains;

    PreparedModel(ExpediteModel model) {
        this.model = model;
        axes = Axis.of(model);
        extremes = CostEstimate.Extremes.of(model, axes);
        rules = new UsualRules(model);
        times = Arrays.stream(extremes).map(own -> own.fast().time).toArray(double[][]::new);
        after = model.network().tails(activity -> times[activity][0]);
        Arrays.setAll(after, activity -> after[activity] - times[activity][0]);
    }

    /** The chain costs, which are worked out when first needed; null if the model is too large for them. */
    synchronized @Nullable ChainCosts chains() {
        if (chains == null) {
            chains = ChainCosts.of(this).orElse(null);
        }
        return chains;
    }

    /** The periods of the longest chain from an open activity on, at the fastest efforts that could pay. */
    double fastest(int[] state, int activity) {
        return times[activity][state[activity]] + after[activity];
    }

    /** The periods of a whole order at the fastest efforts that could pay; at least 1. */
    double fastest() {
        int[] start = new int[axes.length];
        return IntStream.range(0, start.length)
                .mapToDouble(activity -> fastest(start, activity))
                .reduce(1, Math::max);
    }
}
