package dev.hasten.controller.npv;

import dev.hasten.controller.tracking.ResultCache;
import dev.hasten.controller.tracking.TimeToGo;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import dev.hasten.solver.npv.SampledProjects;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Caches the policies and the simulations of projects, including those whose skips, waits or estimates depart from the
 * model.
 */
final class OwnProjects {
    /** A project's own model is solved again if it has no more states than this. */
    private static final int MOST_STATES = 20_000;

    final NpvPolicy whole;

    private final ResultCache<Departures, ProjectPolicy> policies = new ResultCache<>(256);
    private final ResultCache<Position, SampledProjects> samples = new ResultCache<>(1024);

    /** The activities that are not needed, and what some others still need. */
    record Departures(BitSet skipped, Map<Integer, TimeToGo> toGo) {
        boolean isEmpty() {
            return skipped.isEmpty() && toGo.isEmpty();
        }
    }

    /**
     * A project's own model, with the policy for it. If that model is too large to solve, the policy is the whole
     * model's.
     */
    record ProjectPolicy(NpvModel model, NpvPolicy policy) {
        boolean isSolved() {
            return policy.model().equals(model);
        }
    }

    private record Position(Departures departures, BitSet finished, BitSet running) {}

    OwnProjects(NpvPolicy whole) {
        this.whole = whole;
    }

    ProjectPolicy own(Departures departures) {
        return departures.isEmpty() ? new ProjectPolicy(whole.model(), whole) : policies.get(departures, this::solve);
    }

    private ProjectPolicy solve(Departures departures) {
        NpvModel model = whole.model();
        NpvModel variant = new NpvModel(
                model.name(),
                model.timing(),
                model.terms(),
                IntStream.range(0, model.network().size())
                        .mapToObj(activity -> own(
                                model.activity(activity),
                                departures.skipped.get(activity),
                                departures.toGo.get(activity)))
                        .toList());
        boolean small = variant.size().states() <= MOST_STATES;
        return new ProjectPolicy(
                variant,
                small ? variant.solve(SolveOptions.defaults().withThreads(1).withMethod(Method.EXACT)) : whole);
    }

    private static NpvModel.Activity own(NpvModel.Activity task, boolean skipped, @Nullable TimeToGo toGo) {
        if (skipped) {
            return new NpvModel.Activity(task.id(), task.name(), task.after(), 0, 0, 0, false);
        }
        double mean = toGo == null ? task.mean() : toGo.points().mean();
        return new NpvModel.Activity(
                task.id(), task.name(), task.after(), mean, task.cash(), task.cashRate(), task.isWait());
    }

    SampledProjects sampled(Departures departures, BitSet finished, BitSet running) {
        return samples.get(new Position(departures, finished, running), key -> {
            ProjectPolicy own = own(departures);
            Map<Integer, Distribution> durations = new HashMap<>();
            departures.toGo.forEach((activity, toGo) -> durations.put(activity, toGo.points()));
            return SampledProjects.of(own.model, own.policy, finished, running, durations);
        });
    }
}
