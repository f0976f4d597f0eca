package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.Method;
import dev.hasten.solver.Progress;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.StateCount;
import dev.hasten.solver.internal.WorkerThreads;
import dev.hasten.solver.reschedule.Advice;
import dev.hasten.solver.reschedule.MoveCost;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The optimal policy from a situation, by backward induction over the work's state and the whole baseline (Brčić,
 * Kalpić and Katić, section 5). With n waiting activities and windows of w periods, a stage takes w^n entries. The
 * paper's horizon is far too long to use, so the {@link Windows} start narrow, and widen until they provably lose
 * nothing.
 */
public final class ExactSolver {
    private static final double COUNTED = 1e7;

    private final RescheduleModel model;
    private final Windows windows;
    private final int[] latestStarts;

    /**
     * The advice for every situation that the policy can reach, the first being the one asked for. Empty if too large.
     */
    public record Solution(Map<Situation, Advice> table, Size size) {}

    /** A situation that the policy reaches. */
    private static final class Visit {
        final WorkStates.State stage;
        final Map<Visit, Double> next = new LinkedHashMap<>();
        BitSet starts = new BitSet();
        int[] booked;
        double cost;
        double lateChance;

        Visit(WorkStates.State stage, int activities) {
            this.stage = stage;
            booked = new int[activities];
        }
    }

    private ExactSolver(RescheduleModel model, Situation from) {
        this.model = model;
        windows = new Windows(model, from);
        latestStarts = new int[model.network().size()];
    }

    /** The states under the first, narrowest windows. */
    public static Size size(RescheduleModel model) {
        return size(model, SolveOptions.defaults());
    }

    /** The same, as far as there is time to count them. */
    public static Size size(RescheduleModel model, SolveOptions options) {
        Size size = new WorkStates(
                        model,
                        model.opening(),
                        new Windows(model, model.opening()),
                        new Allowance(COUNTED, Double.POSITIVE_INFINITY, options.withProgress(Progress.NONE)))
                .size();
        return new Size(
                size.states(),
                StateCount.of(model.network(), activity -> model.meanPeriods(activity) > 0 ? 1 : 0)
                        .sets(),
                size.bytes(),
                true);
    }

    /** A situation as tables hold it: without the bookings that are free to move. */
    public static Situation key(RescheduleModel model, Situation situation) {
        return situation.isBooked()
                ? situation.with(activity -> model.moveCost(activity).isFree() ? 0 : situation.booked(activity))
                : situation;
    }

    /** Solves within the options' memory and time. */
    public static Solution solve(RescheduleModel model, Situation from, SolveOptions options) {
        return solve(model, from, options, Double.POSITIVE_INFINITY);
    }

    /** The same, unless that takes more than so many steps, each about one sum in a table. */
    public static Solution solve(RescheduleModel model, Situation from, SolveOptions options, double steps) {
        Allowance allowance = new Allowance(options, steps);
        ExactSolver solver = new ExactSolver(model, from);
        try (WorkerThreads<String> workers = new WorkerThreads<>(options.threads(), () -> "")) {
            while (true) {
                WorkStates stages = new WorkStates(model, from, solver.windows, allowance);
                if (!stages.isComplete() || !solver.fill(stages, workers, allowance)) {
                    return new Solution(Map.of(), stages.size());
                }

                List<Map<Situation, Visit>> visits =
                        solver.walk(key(model, from), stages.periods.get(0).get(0));
                if (!solver.windows.widen(solver.latestStarts)) {
                    return new Solution(solver.table(visits), stages.size());
                }
            }
        }
    }

    /** False if time ran out. */
    private boolean fill(WorkStates stages, WorkerThreads<String> workers, Allowance allowance) {
        AtomicBoolean stopped = new AtomicBoolean();
        int count = stages.periods.size();
        for (int done = 0; done < count; done++) {
            int period = count - 1 - done;
            List<WorkStates.State> all = stages.periods.get(period);
            workers.run(0, all.size(), all.size() > 8, (unused, i) -> {
                if (stopped.get() || allowance.isSpent()) {
                    stopped.set(true);
                } else {
                    new Backup(model, windows, all.get(i), period).fill();
                }
            });
            allowance.progress().report("Solving", done + 1L, count);
        }
        return !stopped.get();
    }

    /** Follows the policy through every outcome. */
    private List<Map<Situation, Visit>> walk(Situation from, WorkStates.State first) {
        List<Map<Situation, Visit>> periods = new ArrayList<>();
        Map<Situation, Visit> visits = Map.of(from, new Visit(first, latestStarts.length));
        while (!visits.isEmpty()) {
            int period = periods.size();
            periods.add(visits);
            Map<Situation, Visit> next = new LinkedHashMap<>();
            visits.forEach((situation, visit) -> {
                if (!situation.isOver()) {
                    decide(situation, visit, period, next);
                }
            });
            visits = next;
        }
        return periods;
    }

    private void decide(Situation situation, Visit visit, int period, Map<Situation, Visit> next) {
        Backup.Best best = new Backup(model, windows, visit.stage, period).best(situation);
        visit.starts = best.option().starts();
        visit.starts.stream().forEach(activity -> latestStarts[activity] = Math.max(latestStarts[activity], period));
        Arrays.setAll(visit.booked, activity -> best.booked().get(activity) - period);
        visit.cost = situation.left() == 0 ? model.terms().late() : 0;
        situation.waiting().forEach(activity -> {
            MoveCost move = model.moveCost(activity);
            visit.cost += situation.isBooked() ? move.price(situation.booked(activity), visit.booked[activity]) : 0;
            visit.cost += visit.starts.get(activity) ? 0 : move.slip(visit.booked[activity]);
        });
        best.option()
                .next()
                .forEach((stage, chance) -> visit.next.put(
                        next.computeIfAbsent(
                                stage.work.with(activity -> visit.booked[activity] - 1),
                                added -> new Visit(stage, latestStarts.length)),
                        chance));
    }

    /** Sums costs up from the end. What is free to move is booked for its start on the likeliest course. */
    private Map<Situation, Advice> table(List<Map<Situation, Visit>> periods) {
        for (int period = periods.size() - 2; period >= 0; period--) {
            periods.get(period).forEach((situation, visit) -> {
                visit.next.forEach((next, chance) -> {
                    visit.cost += chance * next.cost;
                    visit.lateChance += chance * (situation.left() == 0 ? 1 : next.lateChance);
                });
                visit.next.entrySet().stream()
                        .max(Map.Entry.comparingByValue())
                        .ifPresent(likeliest -> situation
                                .waiting()
                                .filter(activity -> !windows.isPriced(activity) && !visit.starts.get(activity))
                                .forEach(activity -> visit.booked[activity] = 1 + likeliest.getKey().booked[activity]));
            });
        }
        Map<Situation, Advice> table = new LinkedHashMap<>();
        periods.forEach(visits -> visits.forEach((situation, visit) -> table.putIfAbsent(
                situation,
                new Advice(
                        visit.starts,
                        Arrays.stream(visit.booked).boxed().toList(),
                        visit.cost,
                        visit.lateChance,
                        Method.EXACT))));
        return table;
    }
}
