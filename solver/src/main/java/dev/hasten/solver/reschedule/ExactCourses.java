package dev.hasten.solver.reschedule;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.reschedule.internal.Endgame;
import dev.hasten.solver.reschedule.internal.ExactSolver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Follows a rule through every outcome of a project. */
final class ExactCourses {
    private static final int MOST_SITUATIONS = 50_000;

    private ExactCourses() {}

    /** The periods to the end; null if there are too many situations, or the rule gives null for one. */
    static @Nullable Distribution ends(
            RescheduleModel model, Situation from, Function<Situation, @Nullable Advice> rule) {
        DoubleStream.Builder ending = DoubleStream.builder();
        Map<Situation, Double> chances = Map.of(from, 1.0);
        for (int visited = 0; !chances.isEmpty(); visited += chances.size()) {
            Map<Situation, Double> next = new LinkedHashMap<>();
            double ended = 0;
            for (Map.Entry<Situation, Double> entry : chances.entrySet()) {
                if (entry.getKey().isOver()) {
                    ended += entry.getValue();
                    continue;
                }
                Advice advice = visited > MOST_SITUATIONS ? null : rule.apply(entry.getKey());
                if (advice == null) {
                    return null;
                }
                after(model, entry.getKey(), advice)
                        .forEach((situation, chance) -> next.merge(situation, chance * entry.getValue(), Double::sum));
            }
            ending.add(ended);
            chances = next;
        }
        return Distribution.ofWholes(ending.build().toArray());
    }

    /** The periods until all of an endgame's parts have ended; null if there are too many situations. */
    static @Nullable Distribution ends(RescheduleModel model, List<Situation> parts, Endgame endgame) {
        List<Distribution> ends = new ArrayList<>();
        for (Situation part : parts) {
            Map<Situation, Advice> table = endgame.table(part);
            Distribution own = ends(model, part, at -> table.get(ExactSolver.key(model, at)));
            if (own == null) {
                return null;
            }
            ends.add(own);
        }
        double[] chances = new double
                [1 + (int) ends.stream().mapToDouble(Distribution::max).max().orElseThrow()];
        double before = 0;
        for (int period = 0; period < chances.length; period++) {
            double ended = 1;
            for (Distribution own : ends) {
                ended *= period < own.value(0) ? 0 : 1 - own.chanceAbove(period);
            }
            chances[period] = Math.max(0, ended - before);
            before = ended;
        }
        return Distribution.ofWholes(chances);
    }

    /** The situations a period after some advice was followed, with their chances. */
    static Map<Situation, Double> after(RescheduleModel model, Situation from, Advice advice) {
        Map<Situation, Double> next = new LinkedHashMap<>();
        for (JointDurations.Outcome outcome : model.durations().outcomes(from, advice.starts())) {
            next.merge(
                    from.after(model, advice.starts(), outcome)
                            .with(activity -> advice.booked().get(activity) - 1),
                    outcome.chance(),
                    Double::sum);
        }
        return next;
    }
}
