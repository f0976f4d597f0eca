package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.reschedule.Advice;
import dev.hasten.solver.reschedule.MoveCost;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Plans a situation by simulation, knowing that the plan can change once a survey or a hold has shown what is coming.
 * One plan is followed until then, and each {@link Branch} gets its own for the rest. The bookings are those from which
 * the moves to all of these cost least. Its effort is counted in steps, so a situation always gets the same advice.
 */
public final class LookAhead {
    /** Up to so many activities, several first stages are tried at a review. */
    private static final int SMALL = 20;

    private final RescheduleModel model;
    private final Situation situation;
    private final SchedulePlanner planner;
    private final SampledFutures futures;
    private long simulated;

    /** Advice, the periods to the end under it, and the activities that were simulated to find it. */
    public record Planned(Advice advice, Distribution ends, long simulated) {}

    /** The plan and the bookings that hold until the answer is known, and each branch's plan for afterwards. */
    private record Stages(
            SampledFutures.Plan first,
            List<Integer> booked,
            List<Branch> branches,
            List<SampledFutures.Plan> plans,
            double cost) {}

    private LookAhead(RescheduleModel model, Situation situation) {
        this.model = model;
        this.situation = situation;
        planner = SchedulePlanner.thorough(model, situation, null);
        futures = planner.futures;
    }

    /** The advice for a project that is not over. An order with its own due date adapts the usual baseline. */
    public static Planned plan(RescheduleModel model, Situation situation, List<Integer> usual) {
        LookAhead ahead = new LookAhead(model, situation);
        return ahead.branch(situation.isBooked() ? ahead.planner.review() : ahead.planner.adapt(usual), () -> false);
    }

    /** The advice at the model's opening, which is worth more effort. It makes do with less when time is up. */
    public static Advice open(RescheduleModel model, SolveOptions options) {
        LookAhead ahead = new LookAhead(model, model.opening());
        return ahead.branch(
                        ahead.planner.baseline(options),
                        () -> options.secondsLeft().getAsDouble() <= 0)
                .advice();
    }

    private Planned branch(SampledFutures.Plan single, BooleanSupplier timeIsUp) {
        List<Branch> branches = timeIsUp.getAsBoolean() ? List.of() : Branch.under(futures, single);
        if (branches.isEmpty()) {
            SchedulePlanner.Planned planned = SchedulePlanner.planned(single);
            return new Planned(planned.advice(), planned.ends(), futures.dispatch.simulated);
        }
        Stages best = stages(single, branches);
        for (SampledFutures.Plan first : otherFirstStages(best)) {
            List<Branch> own = timeIsUp.getAsBoolean() ? List.of() : Branch.under(futures, first);
            Stages other = own.isEmpty() ? best : stages(first, own);
            best = other.cost() < best.cost() ? other : best;
        }
        return planned(best);
    }

    /** Other plans to follow until the answer is known: the bookings in force, and the best plan for each branch. */
    private List<SampledFutures.Plan> otherFirstStages(Stages single) {
        List<SampledFutures.Plan> plans = new ArrayList<>();
        if (situation.isBooked()) {
            plans.add(planner.asBooked());
        }
        if (futures.waiting.length <= SMALL || !situation.isBooked()) {
            for (Branch branch : single.branches()) {
                Branch foreseen = new Branch(
                        1, branch.scenarios(), branch.activity(), branch.from(), branch.to(), 0, branch.starts());
                SampledFutures.Plan plan =
                        plan(foreseen, single.first(), situation.isBooked() ? situation::booked : null);
                plans.add(planner.weigh(plan));
            }
        }
        Set<String> seen = new HashSet<>(Set.of(describe(single.first())));
        return plans.stream().filter(plan -> seen.add(describe(plan))).toList();
    }

    private String describe(SampledFutures.Plan plan) {
        return Arrays.stream(futures.waiting)
                .mapToObj(activity -> plan.booked[activity] + "/" + plan.release[activity])
                .toList()
                .toString();
    }

    /** The best plan found for one branch, from some bookings, or with all free if those are null. */
    private SampledFutures.Plan plan(Branch branch, SampledFutures.Plan before, @Nullable IntUnaryOperator booked) {
        Situation there = SampledFutures.within(model, situation, branch.scenarios());
        SchedulePlanner own = SchedulePlanner.thorough(
                model, booked == null ? there : there.with(booked), new SampledFutures.Fork(branch, before));
        SampledFutures.Plan plan = own.replan(before.booked);
        simulated += own.futures.dispatch.simulated;
        return plan;
    }

    /** Plans the branches from the first stage's bookings, and once more if other bookings then look better. */
    private Stages stages(SampledFutures.Plan first, List<Branch> branches) {
        Stages stages = stages(first, branches, first.booked);
        int[] booked = first.booked.clone();
        for (int activity : futures.waiting) {
            if (!first.starts.get(activity)) {
                booked[activity] = booking(stages, activity);
            }
        }
        Stages rebooked = Arrays.equals(booked, first.booked) ? stages : stages(first, branches, booked);
        return rebooked.cost() <= stages.cost() ? rebooked : stages;
    }

    private Stages stages(SampledFutures.Plan first, List<Branch> branches, int[] booked) {
        List<SampledFutures.Plan> plans = branches.stream()
                .map(branch -> plan(branch, first, activity -> booked[activity]))
                .toList();
        double cost = Arrays.stream(futures.waiting)
                .mapToDouble(activity -> futures.move(activity, booked[activity]))
                .sum();
        for (int i = 0; i < plans.size(); i++) {
            cost += branches.get(i).chance() * plans.get(i).cost();
        }
        return new Stages(first, Arrays.stream(booked).boxed().toList(), branches, plans, cost);
    }

    /** The booking for which a move now and those to each branch's booking cost least together. */
    private int booking(Stages stages, int activity) {
        MoveCost move = model.moveCost(activity);
        int kept = situation.isBooked()
                ? situation.booked(activity)
                : stages.booked().get(activity);
        IntSummaryStatistics span =
                stages.plans().stream().mapToInt(plan -> plan.booked[activity]).summaryStatistics();
        int best = stages.booked().get(activity);
        double lowest = Double.POSITIVE_INFINITY;
        for (int time = Math.max(1, Math.min(kept, span.getMin())); time <= Math.max(kept, span.getMax()); time++) {
            double cost = futures.move(activity, time);
            for (int i = 0; i < stages.plans().size(); i++) {
                Branch branch = stages.branches().get(i);
                int delay = branch.isCommitted(activity) ? 0 : branch.known();
                cost += branch.chance()
                        * move.price(time - delay, stages.plans().get(i).booked[activity] - delay);
            }
            if (cost < lowest || (cost == lowest && time == kept)) {
                lowest = cost;
                best = time;
            }
        }
        return move.isFree() ? stages.booked().get(activity) : best;
    }

    private Planned planned(Stages stages) {
        Map<Double, Double> ends = new TreeMap<>();
        double lateChance = 0;
        for (int i = 0; i < stages.plans().size(); i++) {
            SampledFutures.Plan plan = stages.plans().get(i);
            double chance = stages.branches().get(i).chance();
            Arrays.stream(plan.ends).forEach(end -> ends.merge(end, chance / plan.ends.length, Double::sum));
            lateChance += chance * plan.lateChance;
        }
        Advice advice = new Advice(
                stages.first().starts, stages.booked(), stages.cost(), Math.min(1, lateChance), Method.APPROXIMATE);
        return new Planned(advice, Distribution.of(ends), simulated + futures.dispatch.simulated);
    }
}
