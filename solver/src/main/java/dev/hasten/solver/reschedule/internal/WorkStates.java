package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.Size;
import dev.hasten.solver.reschedule.JointDurations;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Every state of the work that can follow a situation, period by period, with the starts that each allows. Bookings are
 * no part of these states: each has a table over them.
 */
final class WorkStates {
    /** What a state, or a step from one to the next, takes in memory, as so many table entries. */
    private static final int OVERHEAD = 24;

    private static final int MOST_RUNNING = 18;

    /** Listing an outcome takes about as long as so many steps on a table. */
    private static final int STEPS_TO_LIST = 1500;

    final List<List<State>> periods = new ArrayList<>();
    private final RescheduleModel model;
    private final Windows windows;
    private final Allowance allowance;
    private double states;
    private double entries;

    /** A state of the work, and the least cost from there for each baseline. */
    static final class State {
        final Situation work;
        final List<Option> options = new ArrayList<>();
        double[] values = {0};

        State(Situation work) {
            this.work = work;
        }
    }

    /** A set of starts, and the stages that may follow, with their chances. */
    record Option(BitSet starts, Map<State, Double> next) {}

    /** Lists them, unless they and their tables would take more than is allowed. */
    WorkStates(RescheduleModel model, Situation from, Windows windows, Allowance allowance) {
        this.model = model;
        this.windows = windows;
        this.allowance = allowance;
        List<State> stages = List.of(new State(from));
        while (!stages.isEmpty() && isComplete()) {
            int period = periods.size();
            periods.add(stages);
            allowance.progress().report("Listing", period, Math.max(period + 1L, (long) model.criticalPath()));
            Map<Situation, State> next = new LinkedHashMap<>();
            for (State stage : stages) {
                double size = windows.baselines(stage.work, period);
                states += size;
                allowance.spend(size);
                entries += size + OVERHEAD + model.network().size();
                if (!stage.work.isOver()) {
                    int[] ready = stage.work
                            .waiting()
                            .filter(activity -> stage.work.isReady(model, activity))
                            .toArray();
                    int widths = stage.work
                            .waiting()
                            .map(activity -> windows.width(activity, period))
                            .sum();
                    choose(
                            new Choice(stage, period, ready, next, size, widths),
                            0,
                            new BitSet(),
                            model.free(stage.work));
                }
            }
            stages = List.copyOf(next.values());
        }
    }

    private static final class Choice {
        final State stage;
        final int period;
        final int[] ready;
        final Map<Situation, State> next;
        final double baselines;
        final int widths;

        Choice(State stage, int period, int[] ready, Map<Situation, State> next, double baselines, int widths) {
            this.baselines = baselines;
            this.widths = widths;
            this.stage = stage;
            this.period = period;
            this.ready = ready;
            this.next = next;
        }
    }

    /** Sets with more starts come first, and so win ties. What is free to move and needs nothing never waits. */
    private void choose(Choice choice, int from, BitSet starts, int[] free) {
        if (choice.ready.length + choice.stage.work.running().count() > MOST_RUNNING) {
            // Each may end or go on, and each ready one may start or wait, so the outcomes alone would fill any memory.
            entries = Double.POSITIVE_INFINITY;
        }
        if (!isComplete()) {
            return;
        }
        if (from == choice.ready.length) {
            add(choice, (BitSet) starts.clone());
            return;
        }
        int activity = choice.ready[from];
        if (model.fits(activity, free)) {
            starts.set(activity);
            model.hold(activity, free, 1);
            choose(choice, from + 1, starts, free);
            model.hold(activity, free, -1);
            starts.clear(activity);
        }
        if (!model.moveCost(activity).isFree()
                || !model.activity(activity).needs().isEmpty()) {
            choose(choice, from + 1, starts, free);
        }
    }

    /** Leaving everything idle can pay only while there is a booking to wait for. */
    private void add(Choice choice, BitSet starts) {
        Situation work = choice.stage.work;
        if (starts.isEmpty()
                && work.running().findAny().isEmpty()
                && work.waiting().allMatch(activity -> windows.last(activity) <= choice.period)) {
            return;
        }
        Map<State, Double> next = new LinkedHashMap<>();
        List<JointDurations.Outcome> outcomes = model.durations().outcomes(work, starts);
        allowance.spend(
                (double) STEPS_TO_LIST * outcomes.size() + choice.baselines * (outcomes.size() + choice.widths));
        for (JointDurations.Outcome outcome : outcomes) {
            next.merge(
                    choice.next.computeIfAbsent(work.after(model, starts, outcome), State::new),
                    outcome.chance(),
                    Double::sum);
        }
        entries += OVERHEAD * (1.0 + next.size());
        choice.stage.options.add(new Option(starts, next));
    }

    /** Whether all are listed. */
    boolean isComplete() {
        return entries <= allowance.entries() && !allowance.isSpent();
    }

    /** The pairs of a stage and a baseline, as far as they were listed. */
    Size size() {
        return new Size(
                states,
                periods.stream().mapToInt(List::size).sum(),
                Double.BYTES * Math.max(states, Math.min(entries, allowance.entries())),
                !isComplete());
    }
}
