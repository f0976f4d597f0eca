package dev.hasten.solver.reschedule;

import dev.hasten.solver.Distribution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The optimum by trying every baseline and every set of starts in every period, up to a horizon. */
final class PlainSearch {
    private final RescheduleModel model;
    private final int horizon;
    private final @Nullable Price prices;
    private final List<Course> courses = new ArrayList<>();
    private final Map<List<Object>, Double> known = new HashMap<>();

    /** All durations, and their chance. */
    private record Course(int[] takes, double chance) {}

    /** The price of a move, in place of the model's. */
    interface Price {
        double of(int activity, int notice, int size);
    }

    PlainSearch(RescheduleModel model, int horizon) {
        this(model, horizon, null);
    }

    PlainSearch(RescheduleModel model, int horizon, @Nullable Price prices) {
        this.prices = prices;
        this.model = model;
        this.horizon = horizon;
        List<RescheduleModel.Scenario> scenarios = model.durations().scenarios();
        for (RescheduleModel.Scenario scenario :
                scenarios.isEmpty() ? List.of(new RescheduleModel.Scenario(1, Map.of())) : scenarios) {
            list(scenario, new int[model.activities().size()], 0, scenario.weight());
        }
    }

    private void list(RescheduleModel.Scenario scenario, int[] takes, int activity, double chance) {
        if (activity == takes.length) {
            courses.add(new Course(takes.clone(), chance));
            return;
        }
        Integer joint = scenario.durations().get(model.activity(activity).id());
        Distribution own = joint == null ? model.activity(activity).duration() : Distribution.of(joint);
        for (int i = 0; i < own.size(); i++) {
            takes[activity] = (int) own.value(i);
            list(scenario, takes, activity + 1, chance * own.chance(i));
        }
    }

    /** The least cost at the opening, from a baseline, or from the best if that is null. */
    double value(int[] baseline) {
        int[] starts = new int[model.activities().size()];
        Arrays.fill(starts, -1);
        return value(0, starts, baseline, courses);
    }

    private boolean isOver(int activity, int[] starts, Course course, int now) {
        return starts[activity] >= 0 && starts[activity] + course.takes[activity] <= now;
    }

    private double value(int now, int[] starts, int[] booked, List<Course> possible) {
        if (IntStream.range(0, starts.length).allMatch(activity -> isOver(activity, starts, possible.get(0), now))) {
            return model.terms().late() * Math.max(0, now - model.terms().due());
        }
        List<Object> key = List.of(now, Arrays.toString(starts), Arrays.toString(booked), possible);
        Double value = known.get(key);
        if (value == null) {
            value = decide(0, now, starts.clone(), booked, new int[starts.length], possible);
            known.put(key, value);
        }
        return value;
    }

    /** Each waiting activity starts, keeps its booking even in the past, or takes any from now on. */
    private double decide(int activity, int now, int[] starts, int[] before, int[] after, List<Course> possible) {
        if (activity == starts.length) {
            return isAllowed(starts, possible.get(0), now)
                    ? next(now + 1, starts, after, possible)
                    : Double.POSITIVE_INFINITY;
        }
        if (starts[activity] >= 0) {
            return decide(activity + 1, now, starts, before, after, possible);
        }
        starts[activity] = now;
        after[activity] = 0;
        double least = price(activity, before, now, now) + decide(activity + 1, now, starts, before, after, possible);
        starts[activity] = -1;
        for (int to = 0; to <= horizon && now < horizon; to++) {
            if (to >= now || before[activity] == to) {
                after[activity] = to;
                least = Math.min(
                        least,
                        price(activity, before, to, now) + decide(activity + 1, now, starts, before, after, possible));
            }
        }
        return least;
    }

    private double price(int activity, int[] before, int to, int now) {
        if (prices != null) {
            return before == null || before[activity] == to
                    ? 0
                    : prices.of(
                            activity,
                            Math.max(0, Math.min(before[activity], to) - now),
                            Math.abs(before[activity] - to));
        }
        BookedActivity.Move move = model.activity(activity).move();
        return before == null
                ? 0
                : move.cost()
                        * Math.pow(move.noticeFactor(), Math.max(0, Math.min(before[activity], to) - now))
                        * Math.abs(before[activity] - to);
    }

    private boolean isAllowed(int[] starts, Course course, int now) {
        int used = 0;
        for (int activity = 0; activity < starts.length; activity++) {
            if (starts[activity] == now
                    && !Arrays.stream(model.network().predecessors(activity))
                            .allMatch(before -> isOver(before, starts, course, now))) {
                return false;
            }
            used += starts[activity] >= 0 && !isOver(activity, starts, course, now)
                    ? model.activity(activity).needs().getOrDefault("crew", 0)
                    : 0;
        }
        return used <= model.terms().resources().get("crew");
    }

    private double next(int now, int[] starts, int[] booked, List<Course> possible) {
        double all = possible.stream().mapToDouble(Course::chance).sum();
        return possible.stream()
                .collect(Collectors.groupingBy(course -> IntStream.range(0, starts.length)
                        .mapToObj(activity -> isOver(activity, starts, course, now))
                        .toList()))
                .values()
                .stream()
                .mapToDouble(alike -> alike.stream().mapToDouble(Course::chance).sum()
                        / all
                        * value(now, starts, booked.clone(), alike))
                .sum();
    }
}
