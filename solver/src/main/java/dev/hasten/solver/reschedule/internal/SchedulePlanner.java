package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Mean;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Draws;
import dev.hasten.solver.reschedule.Advice;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plans a situation by simulation. It sizes the buffers by {@link Descent}, and then tries changes to single starts and
 * to their order, the soonest first, keeping those that clearly pay. Its effort is counted in steps, not in time, so
 * the same situation always gets the same advice.
 */
public final class SchedulePlanner {
    private static final Draws DRAWS = new Draws(0x504C414EL);

    /** The activities that the search for changes may simulate at a review. */
    private static final double EFFORT = 5e4;

    /** The steps of one descent. */
    private static final int STEPS = 250;

    /** The standard errors by which a change must pay. */
    private static final double CLEARLY = 1;

    /** The schedules that a baseline is sought from. */
    private static final int SCHEDULES = 12;

    /** Up to so many activities, more futures and schedules can be afforded. */
    private static final int SMALL = 12;

    /** The random orders of work that a review of a small project tries. */
    private static final int FRESH_ORDERS = 6;

    private final RescheduleModel model;
    private final Situation situation;
    final SampledFutures futures;

    /** Whether it also tries plans far from the one in force. Policies of release 0.1.0 do not. */
    private final boolean thorough;

    private final int[] means;
    private final int size;
    private double[] deviations = {};
    private SampledFutures.Plan best;
    private long trials;
    private DoubleSupplier secondsLeft = () -> Double.POSITIVE_INFINITY;

    /** Advice, with the periods to the end on the futures that it was found on. */
    public record Planned(Advice advice, Distribution ends) {}

    private SchedulePlanner(RescheduleModel model, Situation situation) {
        this(model, situation, false, null);
    }

    private SchedulePlanner(
            RescheduleModel model, Situation situation, boolean thorough, SampledFutures.@Nullable Fork fork) {
        this.thorough = thorough;
        this.model = model;
        this.situation = situation;
        size = (int) (situation.waiting().count() + situation.running().count());
        int count = size > SMALL || fork != null ? 64 : 256;
        futures = new SampledFutures(model, situation, situation.isBooked() || fork != null ? count : 4 * count, fork);
        means = thorough ? futures.means() : Sequences.means(model, situation);
        best = new SampledFutures.Plan(means, means, 1);
    }

    /** A planner that also tries plans far from the one in force, for all futures or for one branch. */
    static SchedulePlanner thorough(RescheduleModel model, Situation situation, SampledFutures.@Nullable Fork fork) {
        return new SchedulePlanner(model, situation, true, fork);
    }

    /** The advice for a project that is not over. An order with its own due date adapts the usual baseline. */
    public static Planned plan(RescheduleModel model, Situation situation, List<Integer> usual) {
        SchedulePlanner planner = new SchedulePlanner(model, situation);
        return planned(situation.isBooked() ? planner.review() : planner.adapt(usual));
    }

    /** The cost and the late chance if the bookings are kept, and shifted right only when that is forced. */
    public static Planned unaided(RescheduleModel model, Situation situation) {
        SchedulePlanner planner = new SchedulePlanner(model, situation);
        int[] booked = planner.bookings();
        return planned(planner.futures.slip(
                planner.ranks(booked),
                booked,
                IntStream.range(0, booked.length).map(situation::booked).toArray()));
    }

    /** About how many activities a review simulates. */
    public static double work(RescheduleModel model) {
        return EFFORT + (double) STEPS * model.network().size();
    }

    /**
     * What to expect of a rule that starts work in the order of some times. An eager rule starts work as soon as it
     * can, and any other waits for the booking.
     */
    public static Planned underRule(RescheduleModel model, Situation situation, List<Integer> order, boolean eager) {
        SchedulePlanner planner = new SchedulePlanner(model, situation);
        int[] booked = IntStream.range(0, order.size()).map(situation::booked).toArray();
        int[] release = eager ? new int[booked.length] : planner.bookings();
        return planned(planner.futures.slip(Sequences.ranks(order.size(), order::get), release, booked));
    }

    private int[] bookings() {
        return IntStream.range(0, means.length)
                .map(activity -> Math.max(0, situation.booked(activity)))
                .toArray();
    }

    static Planned planned(SampledFutures.Plan plan) {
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

    /** The best plan found from the bookings in force. */
    SampledFutures.Plan review() {
        return futures.rebook(replan(bookings()));
    }

    /** The plan that keeps to the bookings in force. */
    SampledFutures.Plan asBooked() {
        int[] booked = bookings();
        return futures.weigh(ranks(booked), booked, deviations);
    }

    /** Another planner's list and releases, on these futures. */
    SampledFutures.Plan weigh(SampledFutures.Plan other) {
        SampledFutures.Plan plan = futures.weigh(other.rank, other.release, deviations);
        Arrays.stream(futures.waiting)
                .filter(activity -> !plan.starts.get(activity))
                .forEach(activity -> plan.booked[activity] = Math.max(1, other.booked[activity]));
        return plan;
    }

    /** The best plan found near some starts, or in a fresh order of work. */
    SampledFutures.Plan replan(int[] times) {
        int[] booked = Arrays.stream(times).map(time -> Math.max(0, time)).toArray();
        deviations = futures.deviations(booked);
        int[] rank = ranks(booked);
        best = futures.weigh(rank, booked, deviations);
        offer(rank, new Descent(futures, booked, deviations).run(rank, STEPS), 0);
        double effort = EFFORT * futures.takes.length / 64;
        SampledFutures.Plan near = improve(effort);
        if (thorough && near.cost() > 0) {
            best = freshOrder(booked);
            // Buffers rarely halve a plan's cost once its bookings are paid for.
            SampledFutures.Plan fresh = best.cost() < 2 * near.cost() ? buffered(effort) : near;
            best = near;
            take(fresh, CLEARLY);
        }
        return best;
    }

    /** The cheapest of some schedules without buffers. What has been seen may call for more than small changes. */
    private SampledFutures.Plan freshOrder(int[] booked) {
        Sequences sequences = new Sequences(model, means);
        double[] tails = model.network().tails(activity -> means[activity]);
        List<int[]> schedules = new ArrayList<>(List.of(
                sequences.from(situation, activity -> booked[activity]),
                sequences.from(situation, activity -> -tails[activity])));
        for (int number = 0; number < FRESH_ORDERS && size <= SMALL; number++) {
            Draws noise = DRAWS.split(-1 - number);
            schedules.add(sequences.from(situation, activity -> -tails[activity] * noise.uniform(activity, 0)));
        }
        Set<String> seen = new HashSet<>();
        return schedules.stream()
                .filter(starts -> seen.add(Arrays.toString(starts)))
                .map(starts -> futures.weigh(ranks(starts), starts, deviations))
                .min(Comparator.comparingDouble(SampledFutures.Plan::cost))
                .orElseThrow();
    }

    private SampledFutures.Plan buffered(double effort) {
        offer(best.rank, new Descent(futures, best.release, deviations).run(best.rank, STEPS), 0);
        return improve(effort);
    }

    /** The first baseline, from as many schedules as there is time for. */
    SampledFutures.Plan baseline(SolveOptions options) {
        int schedules = size > SMALL ? SCHEDULES : 3 * SCHEDULES;
        secondsLeft = options.secondsLeft();
        Sequences sequences = new Sequences(model, means);
        int tries = sequences.tries();
        List<SampledFutures.Plan> plans = new ArrayList<>();
        for (int number = 0; number < schedules && (number == 0 || secondsLeft.getAsDouble() > 0); number++) {
            options.progress().report("Planning", number, schedules);
            // The shortest schedule is not always the steadiest, so some are left as they fall.
            int[] starts = sequences.search(number % 3 < 2 && number < SCHEDULES ? tries : 0, DRAWS.split(number));
            deviations = number == 0 ? futures.deviations(starts) : deviations;
            plans.add(buffer(starts));
        }
        return improveBest(plans, schedules * EFFORT * Math.max(15, Math.min(60, size / 2)));
    }

    /** A good plan at little effort: from the bookings in force, or else with the longest chains first. */
    SampledFutures.Plan quickPlan() {
        if (situation.isBooked()) {
            return replan(bookings());
        }
        double[] tails = model.network().tails(activity -> means[activity]);
        int[] schedule = new Sequences(model, means).from(situation, activity -> -tails[activity]);
        deviations = futures.deviations(schedule);
        return buffer(schedule);
    }

    /**
     * A baseline for an order that differs from the model. It tries the usual baseline, which suits a similar due date,
     * and the same without buffers, which suits a tight date or an order in which work is already done.
     */
    SampledFutures.Plan adapt(List<Integer> usual) {
        int[] starts = usual.stream().mapToInt(time -> time).toArray();
        int[] packed = new Sequences(model, means).pack(starts);
        deviations = futures.deviations(packed);
        return improveBest(List.of(buffer(starts), buffer(packed)), 50 * EFFORT);
    }

    /** A plan with buffers, from a schedule. */
    private SampledFutures.Plan buffer(int[] schedule) {
        int[] starts = schedule;
        for (int round = 0; round < 2; round++) {
            int[] rank = ranks(starts);
            best = futures.weigh(rank, new Descent(futures, starts, deviations).run(rank, 4 * STEPS), deviations);
            starts = best.booked;
        }
        return improve(10 * EFFORT);
    }

    private SampledFutures.Plan improveBest(List<SampledFutures.Plan> plans, double effort) {
        best = Collections.min(plans, Comparator.comparingDouble(SampledFutures.Plan::cost));
        return improve(effort);
    }

    /** Ranks activities by their times. Of equal ones, that with the longest chain after it comes first. */
    private int[] ranks(int[] times) {
        double[] tails = model.network().tails(activity -> thorough ? means[activity] : model.meanPeriods(activity));
        return Sequences.ranks(times.length, activity -> times[activity] + 1 / (2 + tails[activity]));
    }

    /** Searches until nothing pays, or so many activities have been simulated. */
    private SampledFutures.Plan improve(double effort) {
        trials = (long) (effort / size / futures.takes.length);
        for (SampledFutures.Plan before = null; !best.equals(before) && trials > 0; ) {
            before = best;
            int[] soonest = Arrays.stream(futures.waiting)
                    .boxed()
                    .sorted(Comparator.comparingLong(
                            activity -> (long) best.booked[activity] * means.length + best.rank[activity]))
                    .mapToInt(activity -> activity)
                    .toArray();
            for (int i = 0; i < soonest.length && trials > 0 && secondsLeft.getAsDouble() > 0; i++) {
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
        for (int step = -1; step <= 1 && thorough; step += 2) {
            offer(best.rank, shifted(best.release, activity, step), CLEARLY);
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
                if (thorough) {
                    int[] forward = shifted(release, rival, Math.min(0, booked - release[rival]));
                    offer(
                            rank,
                            shifted(forward, activity, Math.max(0, booked + means[rival] - release[activity])),
                            CLEARLY);
                }
            }
        }
    }

    /** Release times in which an activity and all that follow it are so many periods later. */
    private int[] shifted(int[] release, int activity, int periods) {
        int[] shifted = release.clone();
        BitSet follows = new BitSet();
        for (int other : model.network().order()) {
            if (other == activity
                    || Arrays.stream(model.network().predecessors(other)).anyMatch(follows::get)) {
                follows.set(other);
                shifted[other] = Math.max(0, shifted[other] + periods);
            }
        }
        return shifted;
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
        take(futures.weigh(rank, release, deviations), errors);
    }

    private void take(SampledFutures.Plan plan, double errors) {
        Mean gain = new Mean();
        for (int future = 0; future < plan.costs.length; future++) {
            gain.add(best.costs[future] - plan.costs[future]);
        }
        best = gain.value() > errors * gain.standardError() + 1e-9 * best.cost() ? plan : best;
    }
}
