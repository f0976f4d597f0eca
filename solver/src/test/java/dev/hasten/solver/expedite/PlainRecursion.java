package dev.hasten.solver.expedite;

import dev.hasten.solver.Distribution;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The model's definition written out: every state, every plan and every joint outcome, with no cleverness. */
final class PlainRecursion {
    private final List<Activity> activities;
    private final Costs costs;
    private final Map<String, Integer> limits;
    private final Map<List<Object>, Double> known = new HashMap<>();

    PlainRecursion(List<Activity> activities, Costs costs) {
        this(activities, costs, Map.of());
    }

    PlainRecursion(List<Activity> activities, Costs costs, Map<String, Integer> limits) {
        this.limits = limits;
        this.activities = activities;
        this.costs = costs;
    }

    static int[] array(List<Integer> list) {
        return list.stream().mapToInt(value -> value).toArray();
    }

    static List<Integer> list(int[] array) {
        return Arrays.stream(array).boxed().toList();
    }

    /** Every progress vector that the links allow. */
    List<List<Integer>> states() {
        return product(number -> IntStream.rangeClosed(0, activities.get(number).length())
                        .boxed()
                        .toList())
                .stream()
                .filter(state -> IntStream.range(0, state.size())
                        .allMatch(number -> state.get(number) == 0 || ready(state, number)))
                .toList();
    }

    boolean everyStateHasAPlan() {
        return states().stream()
                .allMatch(state -> finished(state) || !plans(state).isEmpty());
    }

    boolean finished(List<Integer> state) {
        return IntStream.range(0, state.size())
                .allMatch(number -> state.get(number) == activities.get(number).length());
    }

    List<List<Integer>> plans(List<Integer> state) {
        return product(number -> open(state, number)
                        ? IntStream.range(0, activities.get(number).efforts().size())
                                .boxed()
                                .toList()
                        : List.of(-1))
                .stream()
                .filter(plan -> price(plan) <= costs.budget()
                        && keepsToLimits(plan)
                        && outcomes(state, plan).getOrDefault(state, 0.0) < 1 - 1e-12)
                .toList();
    }

    /** The expected cost under a rule, or under the best plans if that is null. */
    double cost(List<Integer> state, int left, Rule rule) {
        return remembered(Arrays.asList("cost", state, left, rule), () -> {
            List<List<Integer>> plans = rule == null ? plans(state) : List.of(list(rule.plan(array(state), left)));
            return plans.stream()
                    .mapToDouble(plan -> {
                        double stay = left > 0 ? 0 : outcomes(state, plan).getOrDefault(state, 0.0);
                        return (ahead(state, left, plan, rule, left == 0) + stay * costs.waiting()) / (1 - stay);
                    })
                    .min()
                    .orElseThrow();
        });
    }

    /** The expected cost of one period under a plan, and the best plans after it. */
    double costOfPlan(List<Integer> state, int left, List<Integer> plan) {
        return ahead(state, left, plan, null, false);
    }

    double lateChance(List<Integer> state, int left, Rule rule) {
        if (finished(state) || left == 0) {
            return finished(state) ? 0 : 1;
        }
        return remembered(
                List.of("late", state, left, rule),
                () -> outcomes(state, list(rule.plan(array(state), left))).entrySet().stream()
                        .mapToDouble(next -> next.getValue() * lateChance(next.getKey(), left - 1, rule))
                        .sum());
    }

    private double ahead(List<Integer> state, int left, List<Integer> plan, Rule rule, boolean skipStay) {
        double sum = price(plan) + (left == 0 ? costs.late() : 0);
        for (Map.Entry<List<Integer>, Double> next : outcomes(state, plan).entrySet()) {
            if (!finished(next.getKey()) && !(skipStay && next.getKey().equals(state))) {
                sum += next.getValue() * (costs.waiting() + cost(next.getKey(), Math.max(0, left - 1), rule));
            }
        }
        return sum;
    }

    private double remembered(List<Object> key, DoubleSupplier value) {
        if (!known.containsKey(key)) {
            known.put(key, value.getAsDouble());
        }
        return known.get(key);
    }

    private Map<List<Integer>, Double> outcomes(List<Integer> state, List<Integer> plan) {
        List<Map<Integer, Double>> each = IntStream.range(0, state.size())
                .mapToObj(number -> outcomes(number, state.get(number), plan.get(number)))
                .toList();
        Map<List<Integer>, Double> joint = new HashMap<>();
        for (List<Integer> next : product(number -> List.copyOf(each.get(number).keySet()))) {
            joint.put(
                    next,
                    IntStream.range(0, next.size())
                            .mapToDouble(number -> each.get(number).get(next.get(number)))
                            .reduce(1, (a, b) -> a * b));
        }
        return joint;
    }

    private Map<Integer, Double> outcomes(int number, int done, int effort) {
        if (effort < 0) {
            return Map.of(done, 1.0);
        }
        Activity activity = activities.get(number);
        Distribution progress = activity.efforts().get(effort).progress(done);
        Distribution duration = activity.duration();
        Map<Integer, Double> weights = new HashMap<>();
        for (int i = 0; duration == null && i < progress.size(); i++) {
            weights.merge((int) Math.min(activity.length(), done + progress.value(i)), progress.chance(i), Double::sum);
        }
        for (int i = 0; duration != null && i < duration.size(); i++) {
            int reached = done + (int) progress.value(0);
            if (duration.value(i) > done) {
                weights.merge(
                        duration.value(i) <= reached ? activity.length() : reached, duration.chance(i), Double::sum);
            }
        }
        double total = weights.values().stream().mapToDouble(weight -> weight).sum();
        weights.replaceAll((to, weight) -> weight / total);
        return weights;
    }

    private boolean keepsToLimits(List<Integer> plan) {
        return limits.keySet().stream()
                .allMatch(name -> limits.get(name)
                        >= IntStream.range(0, plan.size())
                                .filter(number -> plan.get(number) >= 0)
                                .map(number -> activities
                                        .get(number)
                                        .efforts()
                                        .get(plan.get(number))
                                        .uses()
                                        .getOrDefault(name, 0))
                                .sum());
    }

    private double price(List<Integer> plan) {
        return IntStream.range(0, plan.size())
                .mapToDouble(number ->
                        plan.get(number) < 0 ? 0 : activities.get(number).cost(plan.get(number)))
                .sum();
    }

    private boolean open(List<Integer> state, int number) {
        return state.get(number) < activities.get(number).length() && ready(state, number);
    }

    private boolean ready(List<Integer> state, int number) {
        return IntStream.range(0, state.size())
                .filter(other -> activities
                        .get(number)
                        .after()
                        .contains(activities.get(other).id()))
                .allMatch(other -> state.get(other) == activities.get(other).length() && ready(state, other));
    }

    private List<List<Integer>> product(IntFunction<List<Integer>> options) {
        List<List<Integer>> all = List.of(List.of());
        for (int number = 0; number < activities.size(); number++) {
            List<Integer> values = options.apply(number);
            all = all.stream()
                    .flatMap(start -> values.stream()
                            .map(value -> Stream.concat(start.stream(), Stream.of(value))
                                    .toList()))
                    .toList();
        }
        return all;
    }
}
