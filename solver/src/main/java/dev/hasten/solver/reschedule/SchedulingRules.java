package dev.hasten.solver.reschedule;

import dev.hasten.solver.Method;
import dev.hasten.solver.internal.Draws;
import dev.hasten.solver.reschedule.internal.Sequences;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The rules that a policy is compared with. They give no notice: a booking slips until its activity starts. */
public final class SchedulingRules {
    private static final Draws DRAWS = new Draws(0x52554C45L);
    static final int TRIALS = 200;

    private SchedulingRules() {}

    /**
     * The rules by name. Both work from a short schedule at mean durations. {@code shift-right} books that, and
     * {@code early-start} its own median starts, which suit it best.
     */
    public static Map<String, SchedulingRule> all(RescheduleModel model) {
        Map<String, SchedulingRule> rules = new LinkedHashMap<>();
        usual(model, TRIALS).forEach(rule -> rules.put(rule.name(), rule.on(model)));
        return rules;
    }

    /** The same, with the medians from so many runs. */
    static List<ListRule> usual(RescheduleModel model, int runs) {
        int[] plain = new Sequences(model, Sequences.means(model, model.opening())).shortest(DRAWS);
        List<Integer> order = Arrays.stream(plain).boxed().toList();
        List<SimulatedSchedule> trials = IntStream.range(0, runs)
                .mapToObj(
                        run -> new SimulatedSchedule(model, DRAWS.seed(), run).follow(rule(model, order, order, true)))
                .toList();
        List<Integer> medians = IntStream.range(0, plain.length)
                .mapToObj(activity -> trials.stream()
                        .mapToInt(trial -> trial.began(activity))
                        .sorted()
                        .toArray()[runs / 2])
                .toList();
        return List.of(
                new ListRule("shift-right", order, order, false), new ListRule("early-start", order, medians, true));
    }

    /** Books a baseline, and shifts a start to the right only when it is forced to. */
    static SchedulingRule shiftRight(RescheduleModel model, List<Integer> baseline) {
        return rule(model, baseline, baseline, false);
    }

    /** Starts what can be started, in the order of some times. Only an eager rule starts work before its booking. */
    static SchedulingRule rule(RescheduleModel model, List<Integer> order, List<Integer> baseline, boolean eager) {
        return situation -> {
            List<Integer> booked = situation.isBooked()
                    ? IntStream.range(0, order.size())
                            .mapToObj(situation::booked)
                            .toList()
                    : baseline;
            int[] free = model.free(situation);
            BitSet starts = new BitSet();
            int made;
            do {
                made = starts.cardinality();
                situation
                        .waiting()
                        .filter(activity -> (eager || booked.get(activity) <= 0)
                                && !starts.get(activity)
                                && !model.activity(activity).isAutomatic()
                                && situation.isReady(model, activity, starts))
                        .boxed()
                        .sorted(Comparator.comparing(order::get))
                        .forEachOrdered(activity -> {
                            if (model.fits(activity, free)) {
                                model.hold(activity, free, 1);
                                starts.set(activity);
                            }
                        });
            } while (starts.cardinality() > made && !model.anchors().isEmpty());
            return new Advice(starts, booked, Double.NaN, Double.NaN, Method.APPROXIMATE);
        };
    }
}
