package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Mean;
import dev.hasten.solver.Method;
import dev.hasten.solver.Progress;
import dev.hasten.solver.internal.Draws;
import dev.hasten.solver.reschedule.Advice;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Plans a situation by simulation. It sizes the buffers by {@link Descent}, and then tries changes to single starts and
 * to their order, the soonest first, keeping those that clearly pay. Its effort is counted in steps, not in time, so
 * the same situation always gets the same advice.
 */
public final class SchedulePlanner {
    private static final Draws DRAWS = new Draws(0x504C414EL);

    /** The activities that the search for changes may simulate at a review, and the steps of its descent. */
    private static final double EFFORT = 5e4;

    private static final int STEPS = 250;

    /** The standard errors by which a change must pay. */
    private static final double CLEARLY = 1;

    /** The schedules that a baseline is sought from. */
    private static final int SCHEDULES = 12;

    /** Up to so many activities, more courses and schedules can be afforded. */
    private static final int SMALL = 12;

    private final RescheduleModel model;
    private final Situation situation;
    private final SampledFutures courses;
    private final int[] means;
    private final int size;
    private double[] deviations = {};
    private SampledFutures.Plan best;
    private long trials;

    /** Advice, with the periods to the end on the courses that it was found on. */
    public record Planned(Advice advice, Distribution ends) {}

    private SchedulePlanner(RescheduleModel model, Situation situation) {
        this.model = model;
        this.situation = situation;
        size = (int) (situation.waiting().count() + situation.running().count());
        courses = new SampledFutures(model, situation, (size > SMALL ? 64 : 256) * (situation.isBooked() ? 1 : 4));
        means = Sequences.means(model, situation);
        best = new SampledFutures.Plan(means, means, 1);
    }

    /** The advice for a project that is not over. One that opens on other terms starts from the usual baseline. */
    public static Planned plan(RescheduleModel model, Situation situation, List<Integer> usual) {
        SchedulePlanner planner = new SchedulePlanner(model, situation);
        return planned(situation.isBooked() ? planner.review() : planner.adapt(usual));
    }

    /** The advice at the model's opening, which is worth more effort. */
    public static Advice open(RescheduleModel model, Progress progress) {
        SchedulePlanner planner = new SchedulePlanner(model, model.opening());
        return advice(planner.baseline(planner.size > SMALL ? SCHEDULES : 3 * SCHEDULES, progress));
    }

    /** The cost and the late chance if the bookings are kept, and shifted right only when that is forced. */
    public static Planned unaided(RescheduleModel model, Situation situation) {
        SchedulePlanner planner = new SchedulePlanner(model, situation);
        int[] booked = planner.bookings();
        return planned(planner.courses.slip(planner.ranks(booked), booked, IntStream.range(0, booked.length).map(situation::booked).toArray()));
    }

    /** About how many activities a review simulates. */
    public static double work(RescheduleModel model) {
        return EFFORT + (double) STEPS * model.network().size();
    }

    private int[] bookings() {
        return IntStream.range(0, means.length).map(activity -> Math.max(0, situation.booked(activity))).toArray();
    }

    private static Planned planned(SampledFutures.Plan plan) {
        return new Planned(advice(plan), Distribution.ofSamples(plan.ends));
    }

    private static Advice advice(SampledFutures.Plan plan) {
        return new Advice(
                plan.starts,
                Arrays.stream(plan.booked).boxed().toList(),
                plan.cost(),
                plan.lateChance,
                Method.APPROXIMATE);
    }

    private SampledFutures.Plan review() {
        int[] booked = bookings();
        deviations = courses.deviations(booked);
        int[] rank = ranks(booked);
        best = courses.weigh(rank, booked, deviations);
        offer(rank, new Descent(courses, booked, deviations).run(rank, STEPS), 0);
        return courses.rebook(improve(EFFORT * courses.takes.length / 64));
    }

    private SampledFutures.Plan baseline(int schedules, Progress progress) {
        Sequences sequences = new Sequences(model, means);
        int tries = sequences.tries();
        List<SampledFutures.Plan> plans = new ArrayList<>();
        for (int number = 0; number < schedules; number++) {
            progress.report("Planning", number, schedules);
            // The shortest schedule is not always the steadiest, so some are left as they fall.
            int[] starts = sequences.search(number % 3 < 2 && number < SCHEDULES ? tries : 0, DRAWS.split(number));
            deviations = number == 0 ? courses.deviations(starts) : deviations;
            plans.add(buffer(starts));
        }
        return improveBest(plans, schedules * EFFORT * Math.max(15, Math.min(60, size / 2)));
    }

    /** The usual baseline suits a due date near its own. Packed, it suits a tight one, or work already done. */
    private SampledFutures.Plan adapt(List<Integer> usual) {
        int[] starts = usual.stream().mapToInt(time -> time).toArray();
        int[] packed = new Sequences(model, means).pack(starts);
        deviations = courses.deviations(packed);
        return improveBest(List.of(buffer(starts), buffer(packed)), 50 * EFFORT);
    }

    /** A plan with buffers, from a schedule. */
    private SampledFutures.Plan buffer(int[] schedule) {
        int[] starts = schedule;
        for (int round = 0; round < 2; round++) {
            int[] rank = ranks(starts);
            best = courses.weigh(rank, new Descent(courses, starts, deviations).run(rank, 4 * STEPS), deviations);
            starts = best.booked;
        }
        return improve(10 * EFFORT);
    }

    private SampledFutures.Plan improveBest(List<SampledFutures.Plan> plans, double effort) {
        best = Collections.min(plans, Comparator.comparingDouble(SampledFutures.Plan::cost));
        return improve(effort);
    }

    /** By time, and then with the longest chain to follow first. */
    private int[] ranks(int[] times) {
        double[] tails = model.network().tails(model::meanPeriods);
        return Sequences.ranks(times.length, activity -> times[activity] + 1 / (2 + tails[activity]));
    }

    /** Searches until nothing pays, or so many activities have been simulated. */
    private SampledFutures.Plan improve(double effort) {
        trials = (long) (effort / size / courses.takes.length);
        for (SampledFutures.Plan before = null; !best.equals(before) && trials > 0; ) {
            before = best;
            int[] soonest = Arrays.stream(courses.waiting)
                    .boxed()
                    .sorted(Comparator.comparingLong(
                            activity -> (long) best.booked[activity] * means.length + best.rank[activity]))
                    .mapToInt(activity -> activity)
                    .toArray();
            for (int i = 0; i < soonest.length && trials > 0; i++) {
                vary(soonest, i);
            }
        }
        return best;
    }

    private void vary(int[] soonest, int place) {
        int activity = soonest[place];
        int booked = best.booked[activity];
        for (int release :
                IntStream.of(booked, booked - 1, booked + 1, 0).distinct().toArray()) {
            offer(best.rank, with(best.release, activity, release), CLEARLY);
        }
        for (int step = -1; step <= 1 && place + 1 < soonest.length; step += 2) {
            int[] release = best.release.clone();
            for (int i = place; i < soonest.length; i++) {
                release[soonest[i]] = Math.max(0, release[soonest[i]] + step);
            }
            offer(best.rank, release, CLEARLY);
        }
        for (int i = place + 1; i < Math.min(soonest.length, place + 5); i++) {
            int rival = soonest[i];
            if (compete(activity, rival)) {
                int[] rank = with(with(best.rank, activity, best.rank[rival]), rival, best.rank[activity]);
                int[] release = best.release;
                offer(rank, release, CLEARLY);
                offer(rank, with(release, rival, release[activity]), CLEARLY);
                offer(rank, with(release, activity, best.booked[rival]), CLEARLY);
                offer(rank, with(with(release, rival, booked), activity, booked + means[rival]), CLEARLY);
            }
        }
    }

    private boolean compete(int activity, int other) {
        int[] needs = model.needs(activity);
        return Arrays.binarySearch(model.network().predecessors(other), activity) < 0
                && IntStream.range(0, needs.length)
                        .anyMatch(resource -> needs[resource] > 0 && model.needs(other)[resource] > 0);
    }

    private static int[] with(int[] numbers, int index, int number) {
        int[] changed = numbers.clone();
        changed[index] = Math.max(0, number);
        return changed;
    }

    /** Takes a plan that is cheaper by so many standard errors of the difference. */
    private void offer(int[] rank, int[] release, double errors) {
        if ((trials <= 0 && errors > 0) || (Arrays.equals(rank, best.rank) && Arrays.equals(release, best.release))) {
            return;
        }
        trials--;
        SampledFutures.Plan plan = courses.weigh(rank, release, deviations);
        Mean gain = new Mean();
        for (int course = 0; course < plan.costs.length; course++) {
            gain.add(best.costs[course] - plan.costs[course]);
        }
        best = gain.value() > errors * gain.standardError() + 1e-9 * best.cost() ? plan : best;
    }
}
