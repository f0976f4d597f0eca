package dev.hasten.solver.reschedule.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.Method;
import dev.hasten.solver.reschedule.Advice;
import dev.hasten.solver.reschedule.MoveCost;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes out a {@link StartTree}, with its best bookings, as advice for every situation that it can lead to. */
final class TreeTable {
    /** The most situations in a table, times the activities in each. */
    private static final int MOST_NUMBERS = 1_000_000;

    private final RescheduleModel model;
    private final BookingAxes axes;
    private final Map<Situation, Choice> choices = new HashMap<>();
    private final Map<Situation, Advice> table = new LinkedHashMap<>();

    /**
     * What is done in a situation.
     *
     * @param booked each activity's booking after the moves, in periods from now
     * @param next the situation after each of the tree's outcomes
     */
    private record Choice(StartTree tree, List<Integer> booked, List<Situation> next) {}

    private TreeTable(RescheduleModel model, BookingAxes axes) {
        this.model = model;
        this.axes = axes;
    }

    /**
     * The table, keyed as the {@link ExactSolver}'s is.
     *
     * @throws WorkGraph.TooLarge if the tree leads to too many situations
     */
    static Map<Situation, Advice> of(RescheduleModel model, BookingAxes axes, StartTree tree, Situation from) {
        TreeTable writer = new TreeTable(model, axes);
        Situation first = ExactSolver.key(model, from);
        writer.follow(first, tree);
        writer.advice(first);
        return writer.table;
    }

    /**
     * Goes through the tree period by period. Where two branches come to the same situation, the cheaper one serves
     * both. Of equal ones the later wins, so that an idle period cannot lead back to itself.
     */
    private void follow(Situation first, StartTree root) {
        Map<Situation, StartTree> now = Map.of(first, root);
        while (!now.isEmpty()) {
            Map<Situation, StartTree> next = new LinkedHashMap<>();
            now.forEach((situation, tree) -> {
                Choice earlier = choices.get(situation);
                if (earlier == null || cost(tree, situation) <= cost(earlier.tree(), situation)) {
                    choices.put(situation, choose(situation, tree, next));
                }
            });
            if ((long) (choices.size() + next.size()) * model.network().size() > MOST_NUMBERS) {
                throw new WorkGraph.TooLarge();
            }
            now = next;
        }
    }

    private Choice choose(Situation situation, StartTree tree, Map<Situation, StartTree> reached) {
        int period = tree.state.period;
        int[] booked = new int[model.network().size()];
        for (int activity : tree.state.waiting) {
            boolean hasChoice = axes.isPriced(activity) && !tree.starts(activity);
            booked[activity] = (hasChoice ? booking(situation, tree, activity) : tree.usualStarts[activity]) - period;
        }
        List<Situation> next = new ArrayList<>();
        for (StartTree branch : tree.branches) {
            Situation after = branch.state.work.with(activity -> axes.isPriced(activity) ? booked[activity] - 1 : 0);
            next.add(after);
            reached.merge(after, branch, (one, other) -> cost(other, after) < cost(one, after) ? other : one);
        }
        return new Choice(tree, Arrays.stream(booked).boxed().toList(), next);
    }

    private int booking(Situation situation, StartTree tree, int activity) {
        int from = tree.booking(axes, situation, activity);
        return axes.of(activity).bestBooking(tree.state.period, from, tree.nextMoveCosts(activity));
    }

    /** The cost of following a tree from a situation that has bookings. */
    private double cost(StartTree tree, Situation situation) {
        int period = tree.state.period;
        double cost = tree.lateCost;
        for (int activity : axes.priced(tree.state)) {
            int booked = period + situation.booked(activity);
            cost += tree.moveCosts[activity][booked - axes.of(activity).earliest(period)];
        }
        return cost;
    }

    /** Adds up the cost and the late chance from the project's end, under the choices that were kept. */
    private Advice advice(Situation situation) {
        Advice known = table.get(situation);
        if (known != null) {
            return known;
        }
        Choice choice = requireNonNull(choices.get(situation));
        WorkGraph.Outcomes outcomes = choice.tree().outcomes;
        boolean late = situation.left() == 0 && !choice.next().isEmpty();
        double cost = (late ? model.terms().late() : 0) + moves(situation, choice);
        double lateChance = 0;
        for (int i = 0; i < choice.next().size(); i++) {
            Advice next = advice(choice.next().get(i));
            cost += outcomes.chances[i] * next.cost();
            lateChance += outcomes.chances[i] * next.lateChance();
        }
        Advice advice = new Advice(
                outcomes.starts, choice.booked(), cost, late ? 1 : Math.min(1, lateChance), Method.APPROXIMATE);
        table.put(situation, advice);
        return advice;
    }

    private double moves(Situation situation, Choice choice) {
        double cost = 0;
        for (int activity : axes.priced(choice.tree().state)) {
            MoveCost move = model.moveCost(activity);
            int to = choice.booked().get(activity);
            cost += situation.isBooked() ? move.price(situation.booked(activity), to) : 0;
            cost += choice.tree().starts(activity) ? 0 : move.slip(to);
        }
        return cost;
    }
}
