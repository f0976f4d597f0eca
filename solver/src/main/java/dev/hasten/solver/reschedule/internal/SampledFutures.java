package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.internal.Draws;
import dev.hasten.solver.reschedule.MoveCost;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sampled durations for the rest of a project, and what a plan would cost on them. Each sample is one future. */
final class SampledFutures {
    private static final Draws DRAWS = new Draws(0x42415345L);

    final RescheduleModel model;
    final Situation situation;
    final DispatchRun dispatch;

    /** The waiting activities that someone must start. */
    final int[] waiting;

    /** For each future, the periods that each activity has left. */
    final int[][] takes;

    private final int[][] starts;
    private final double[][] movePrices;
    private final @Nullable Fork fork;

    /** A branch of the future, and the plan that holds until it is known. */
    record Fork(Branch branch, Plan before) {}

    /** A priority list and release times, with the best bookings for them and their cost on each future. */
    static final class Plan {
        final int[] rank;
        final int[] release;
        final int[] booked;
        final BitSet starts = new BitSet();
        final double[] costs;
        final double[] ends;
        double lateChance;

        Plan(int[] rank, int[] release, int futures) {
            this.rank = rank;
            this.release = release;
            booked = new int[rank.length];
            costs = new double[futures];
            ends = new double[futures];
        }

        double cost() {
            return Arrays.stream(costs).sum() / costs.length;
        }
    }

    /** The number of futures is a power of two. Each activity's luck is spread evenly over them. */
    SampledFutures(RescheduleModel model, Situation situation, int futures) {
        this(model, situation, futures, null);
    }

    /** With a fork, it samples only that branch. Plans then keep to the fork's until the branch is known. */
    SampledFutures(RescheduleModel model, Situation situation, int futures, @Nullable Fork fork) {
        this.fork = fork;
        this.model = model;
        this.situation = situation;
        dispatch = new DispatchRun(model, situation);
        waiting = situation
                .waiting()
                .filter(activity -> !model.activity(activity).isAutomatic())
                .toArray();
        int[][] shuffles = new int[model.network().size() + 1][];
        Arrays.setAll(
                shuffles,
                subject -> subject > 0 && situation.isFinished(subject - 1)
                        ? new int[0]
                        : shuffle(futures, DRAWS.split(subject)));
        takes = new int[futures][];
        Arrays.setAll(
                takes,
                future -> model.durations()
                        .draw(situation, activity -> luck(activity, (shuffles[activity + 1][future] + 0.5) / futures)));
        starts = new int[model.network().size()][futures];
        movePrices = new double[starts.length][0];
    }

    private double luck(int activity, double uniform) {
        return fork == null ? uniform : fork.branch().luck(activity, uniform);
    }

    /** A situation in which only some scenarios are possible, with nothing booked. */
    static Situation within(RescheduleModel model, Situation situation, BitSet scenarios) {
        int[] ages =
                IntStream.range(0, model.network().size()).map(situation::age).toArray();
        return Situation.of(model, situation.left(), ages, scenarios);
    }

    /** The mean periods that each activity has left on these futures. */
    int[] means() {
        return IntStream.range(0, starts.length)
                .map(activity -> (int) Math.round(Arrays.stream(takes)
                        .mapToInt(future -> future[activity])
                        .average()
                        .orElseThrow()))
                .toArray();
    }

    private static int[] shuffle(int size, Draws draws) {
        int[] shuffled = new int[size];
        for (int i = 0; i < size; i++) {
            int other = (int) Math.floorMod(draws.split(i).seed(), i + 1L);
            shuffled[i] = shuffled[other];
            shuffled[other] = i;
        }
        return shuffled;
    }

    /** For each activity, the price of each period by which it misses its booking, given how far ahead its start is. */
    double[] deviations(int[] away) {
        return IntStream.range(0, away.length)
                .mapToDouble(activity -> Prices.deviation(model.moveCost(activity), away[activity]))
                .toArray();
    }

    /** Runs a plan on every future. */
    Plan weigh(int[] rank, int[] release, double[] deviations) {
        Plan plan = fork == null ? dispatch(rank, release) : dispatch(rank, release, fork);
        for (int activity : waiting) {
            if (model.moveCost(activity).isProportional()) {
                book(plan, activity, deviations[activity]);
            } else {
                bookBySize(plan, activity, deviations[activity]);
            }
        }
        return plan;
    }

    private Plan dispatch(int[] rank, int[] release, Fork fork) {
        Branch branch = fork.branch();
        int[] ranks = rank.clone();
        int[] releases = release.clone();
        for (int activity : waiting) {
            boolean committed = branch.isCommitted(activity);
            ranks[activity] = committed ? fork.before().rank[activity] - rank.length : rank[activity];
            releases[activity] =
                    committed ? fork.before().release[activity] : Math.max(branch.known(), release[activity]);
        }
        return dispatch(ranks, releases);
    }

    /** Notes the starts on every future, and costs the lateness. */
    private Plan dispatch(int[] rank, int[] release) {
        Plan plan = new Plan(rank, release, takes.length);
        int[] times = DispatchRun.times(release);
        for (int future = 0; future < takes.length; future++) {
            dispatch.run(takes[future], rank, times, 0);
            for (int activity : waiting) {
                starts[activity][future] = DispatchRun.period(dispatch.start[activity]);
            }
            int late = Math.max(0, DispatchRun.period(dispatch.end) - situation.left());
            plan.costs[future] = model.terms().late() * late;
            plan.ends[future] = DispatchRun.period(dispatch.end);
            plan.lateChance += late > 0 ? 1.0 / takes.length : 0;
        }
        return plan;
    }

    /** What it costs to keep the bookings, and let the starts depart from them without notice. */
    Plan slip(int[] rank, int[] release, int[] booked) {
        Plan plan = dispatch(rank, release);
        for (int activity : waiting) {
            MoveCost move = model.moveCost(activity);
            for (int future = 0; future < takes.length; future++) {
                plan.costs[future] += move.price(0, Math.abs(starts[activity][future] - booked[activity]));
            }
        }
        return plan;
    }

    /** Finds the booking for which moving now and deviating later cost least together. */
    private void book(Plan plan, int activity, double deviation) {
        int[] own = starts[activity];
        plan.starts.set(activity, own[0] == 0);
        int least = Integer.MAX_VALUE;
        int most = 0;
        double gap = 0;
        for (int start : own) {
            least = Math.min(least, start);
            most = Math.max(most, start);
            gap += start;
        }
        int[] counts = new int[most - least + 1];
        for (int start : own) {
            counts[start - least]++;
        }
        boolean priced = !model.moveCost(activity).isFree();
        boolean stays = situation.isBooked() && least > 0 && situation.booked(activity) > 0;
        int kept = stays ? situation.booked(activity) : least;
        double weight = (priced ? deviation : 1) / own.length;
        double lowest = Double.POSITIVE_INFINITY;
        int first = Math.min(least, kept);
        gap -= (double) first * own.length;
        for (int time = first, passed = 0; time <= Math.max(most, kept); time++) {
            double cost = weight * gap
                    + (priced ? move(activity, time) : 0)
                    + (stays && time != kept ? 1e-9 * (1 + weight * gap) : 0);
            if (cost < lowest) {
                lowest = cost;
                plan.booked[activity] = time;
            }
            passed += time >= least && time <= most ? counts[time - least] : 0;
            gap += 2 * passed - own.length;
        }
        double moved = move(activity, plan.booked[activity]);
        for (int future = 0; future < own.length; future++) {
            plan.costs[future] += moved + deviation * Math.abs(own[future] - plan.booked[activity]);
        }
    }

    /** The same where a price is not proportional to the size of a move. A booking may then be left to slip. */
    private void bookBySize(Plan plan, int activity, double deviation) {
        MoveCost move = model.moveCost(activity);
        int[] own = starts[activity];
        plan.starts.set(activity, own[0] == 0);
        IntSummaryStatistics span = Arrays.stream(own).summaryStatistics();
        int least = span.getMin();
        int[] counts = new int[span.getMax() - least + 1];
        Arrays.stream(own).forEach(start -> counts[start - least]++);
        int[] times = IntStream.range(0, counts.length)
                .filter(time -> counts[time] > 0)
                .map(time -> least + time)
                .toArray();
        int kept = situation.isBooked() && least > 0 ? situation.booked(activity) : least;
        double lowest = Double.POSITIVE_INFINITY;
        for (int i = -1; i < times.length; i++) {
            int time = i < 0 ? kept : times[i];
            double cost = move(activity, time);
            for (int start : times) {
                cost += counts[start - least] * later(move, time, start, deviation) / own.length;
            }
            if (cost < lowest * (1 - 1e-9)) {
                lowest = cost;
                plan.booked[activity] = time;
            }
        }
        double moved = move(activity, plan.booked[activity]);
        for (int start : times) {
            double cost = moved + later(move, plan.booked[activity], start, deviation);
            for (int future = 0; future < own.length; future++) {
                plan.costs[future] += own[future] == start ? cost : 0;
            }
        }
    }

    private static double later(MoveCost move, int booked, int start, double deviation) {
        return booked <= 0 ? move.price(booked, start) : deviation * Prices.periods(move, Math.abs(start - booked));
    }

    /**
     * Chooses a plan's bookings again, pricing each deviation by the notice that it can get. Such prices would favour
     * plans that put work off, so they are not used to compare plans. Only the winner is rebooked, and keeps its costs.
     */
    Plan rebook(Plan plan) {
        dispatch(plan.rank, plan.release);
        for (int activity : waiting) {
            MoveCost move = model.moveCost(activity);
            if (move.isFree() || plan.starts.get(activity)) {
                continue;
            }
            if (!move.isProportional()) {
                plan.booked[activity] = deferred(move, situation.booked(activity), plan.booked[activity]);
            } else if (move.noticeFactor() < 1
                    && Arrays.stream(starts[activity]).allMatch(start -> start > 0)) {
                plan.booked[activity] = steadiest(activity, move);
            }
        }
        return plan;
    }

    /** The booking to hold now. A move that would cost no more in the next period is put off until more is known. */
    static int deferred(MoveCost move, int from, int to) {
        double price = move.price(from, to);
        return from > 0 && price > 0 && move.price(from - 1, to - 1) <= price ? from : to;
    }

    private int steadiest(int activity, MoveCost move) {
        int kept = situation.booked(activity);
        IntSummaryStatistics span = Arrays.stream(starts[activity]).summaryStatistics();
        int first = Math.max(1, Math.min(kept, span.getMin()));
        double[] prices = IntStream.rangeClosed(first, Math.max(kept, span.getMax()))
                .mapToDouble(notice -> Prices.surprise(move, notice))
                .toArray();
        int steadiest = first;
        double lowest = Double.POSITIVE_INFINITY;
        for (int time = first; time < first + prices.length; time++) {
            double later = 0;
            for (int start : starts[activity]) {
                later += prices[Math.min(start, time) - first] * Math.abs(start - time);
            }
            double cost = (move(activity, time) + later / takes.length) * (time == kept ? 1 - 1e-9 : 1);
            if (cost < lowest) {
                lowest = cost;
                steadiest = time;
            }
        }
        return steadiest;
    }

    /** What the planner takes a move from the booking in force to cost. */
    double move(int activity, int to) {
        int from = situation.isBooked() ? situation.booked(activity) : to;
        if (!model.moveCost(activity).isProportional()) {
            return model.moveCost(activity).price(from - delay(activity), to - delay(activity));
        }
        return from == to ? 0 : movePrice(activity, Math.min(from, to)) * Math.abs(from - to);
    }

    /** The periods that pass before an activity's booking can be moved. */
    private int delay(int activity) {
        return fork == null || fork.branch().isCommitted(activity)
                ? 0
                : fork.branch().known();
    }

    /** The price of moving a booked activity by a period, with so much notice. */
    double movePrice(int activity, int notice) {
        if (movePrices[activity].length == 0) {
            movePrices[activity] = new double[situation.booked(activity) + 1];
            Arrays.fill(movePrices[activity], -1);
        }
        double[] known = movePrices[activity];
        known[notice] = known[notice] < 0
                ? Prices.move(model.moveCost(activity), Math.max(0, notice - delay(activity)))
                : known[notice];
        return known[notice];
    }
}
