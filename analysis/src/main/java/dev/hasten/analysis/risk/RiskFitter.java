package dev.hasten.analysis.risk;

import dev.hasten.analysis.fit.DurationFitter;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Model;
import dev.hasten.solver.risk.RiskModel;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Estimates the durations of a {@code risk} model. The chances of its links and plans stay as they are. */
final class RiskFitter extends DurationFitter {
    private static final int MOST_VALUES = 60;
    private static final int MOST_STEPS = 20;
    private static final List<Integer> ROUND = List.of(1, 2, 5);

    private final RiskModel model;

    RiskFitter(RiskModel model) {
        super(model);
        this.model = model;
    }

    @Override
    protected @Nullable Distribution given(int activity) {
        RiskModel.Activity task = model.activities().get(activity);
        return task.isWait() || task.duration().max() == 0 ? null : task.duration();
    }

    /** An activity of a plan of which nothing was seen takes no time. */
    @Override
    protected double automatic(int activity, Facts facts) {
        int plan = model.planOf(activity);
        if (plan >= 0 && !isSeen(facts, other -> model.planOf(other) == plan)) {
            return 0;
        }
        return given(activity) == null ? model.meanPeriods(activity) : -1;
    }

    private boolean isSeen(Facts facts, IntPredicate among) {
        return IntStream.range(0, model.network().size())
                .filter(among)
                .anyMatch(
                        activity -> facts.reports(model.network().id(activity)).firstSign() != Fact.NEVER);
    }

    /**
     * An activity's start is unknown if it may have waited for a doubtful link, or may still be waiting for a
     * branch.
     */
    @Override
    protected boolean beginsWhenReady(int activity, Facts facts) {
        boolean joins = model.branches().stream().anyMatch(branch -> branch.join() == activity);
        return model.doubts().stream().noneMatch(doubt -> doubt.to() == activity)
                && (!joins || isSeen(facts, other -> other == activity));
    }

    @Override
    protected double counted(double periods, boolean cutShort) {
        return periods;
    }

    @Override
    protected boolean countsSkips() {
        return true;
    }

    /**
     * Moves an estimate onto round numbers, in a way that keeps its mean. The step is the smallest that is at least
     * a twentieth of the mean and leaves at most 60 values.
     */
    @Override
    protected Distribution suited(Distribution estimate) {
        if (estimate.max() == 0) {
            return estimate;
        }
        for (double scale = StrictMath.pow(10, Math.floor(StrictMath.log10(estimate.mean())) - 1); ; scale *= 10) {
            for (int multiple : ROUND) {
                Distribution spaced = onGrid(estimate, multiple * scale);
                if (MOST_STEPS * multiple * scale >= estimate.mean() && spaced.size() <= MOST_VALUES) {
                    return spaced;
                }
            }
        }
    }

    private static Distribution onGrid(Distribution estimate, double step) {
        return estimate.map(value -> value / step).whole().map(steps -> steps * step);
    }

    @Override
    protected Model lasting(Map<String, Distribution> durations) {
        List<RiskModel.Activity> tasks = model.activities().stream()
                .map(task -> new RiskModel.Activity(
                        task.id(),
                        task.name(),
                        task.after(),
                        durations.getOrDefault(task.id(), task.duration()),
                        task.isWait()))
                .toList();
        return new RiskModel(model.name(), model.timing(), model.terms(), tasks, model.doubts(), model.branches());
    }

    @Override
    protected List<String> notes() {
        return model.doubts().isEmpty() && model.branches().isEmpty()
                ? List.of()
                : List.of("The chances of doubtful links and of plans stay as they were given.");
    }
}
