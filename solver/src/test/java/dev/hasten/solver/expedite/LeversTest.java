package dev.hasten.solver.expedite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.internal.SmallPolicy;
import dev.hasten.solver.expedite.internal.StateGraph;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Upgrades and fines on small random models, against a plain enumeration that knows nothing of positions. */
class LeversTest {
    /** An activity's progress: its units, or with an upgrade the periods of that. */
    private record Work(int upgrade, int done, boolean finished) {}

    private record Move(double price, double fee, Map<Work, Double> outcomes) {}

    private static final class Enumeration {
        final ExpediteModel model;
        final Map<List<?>, Double> known = new HashMap<>();

        Enumeration(ExpediteModel model) {
            this.model = model;
        }

        double value(List<Work> state, int left) {
            List<?> key = List.of(state, left);
            if (!known.containsKey(key)) {
                known.put(key, best(state, left, new ArrayList<>()));
            }
            return known.get(key);
        }

        private double best(List<Work> state, int left, List<Move> plan) {
            if (plan.size() == state.size()) {
                return plan.stream().mapToDouble(Move::price).sum()
                                > model.costs().budget()
                        ? Double.POSITIVE_INFINITY
                        : cost(state, left, plan);
            }
            double least = Double.POSITIVE_INFINITY;
            for (Move move : moves(state, plan.size())) {
                plan.add(move);
                least = Math.min(least, best(state, left, plan));
                plan.remove(plan.size() - 1);
            }
            return least;
        }

        private double cost(List<Work> state, int left, List<Move> plan) {
            Map<List<Work>, Double> next = Map.of(List.of(), 1.0);
            for (Move move : plan) {
                Map<List<Work>, Double> longer = new HashMap<>();
                next.forEach((part, chance) -> move.outcomes.forEach((work, own) -> longer.merge(
                        Stream.concat(part.stream(), Stream.of(work)).toList(), chance * own, Double::sum)));
                next = longer;
            }
            Costs costs = model.costs();
            double stay = next.getOrDefault(state, 0.0);
            if (stay > 1 - 1e-12) {
                return Double.POSITIVE_INFINITY;
            }
            double total =
                    plan.stream().mapToDouble(move -> move.price + move.fee).sum() + (left == 0 ? costs.late() : 0);
            for (Map.Entry<List<Work>, Double> outcome : next.entrySet()) {
                boolean ends = outcome.getKey().stream().allMatch(Work::finished);
                boolean repeats = left == 0 && outcome.getKey().equals(state);
                double atEnd = left == 0 ? costs.missed() : 0;
                total += outcome.getValue()
                        * (ends
                                ? atEnd
                                : costs.waiting() + (repeats ? 0 : value(outcome.getKey(), Math.max(0, left - 1))));
            }
            return left == 0 ? total / (1 - stay) : total;
        }

        private List<Move> moves(List<Work> state, int number) {
            Activity activity = model.activity(number);
            Work work = state.get(number);
            if (work.finished
                    || !Arrays.stream(model.network().predecessors(number))
                            .allMatch(before -> state.get(before).finished)) {
                return List.of(new Move(0, 0, Map.of(work, 1.0)));
            }
            if (work.upgrade >= 0) {
                return List.of(
                        new Move(0, 0, leg(activity.upgrades().get(work.upgrade).duration(), work, 1)));
            }
            List<Move> moves = new ArrayList<>();
            for (Effort effort : activity.efforts()) {
                Map<Work, Double> outcomes = new HashMap<>();
                Distribution gain = effort.progress(work.done);
                for (int i = 0; i < gain.size(); i++) {
                    int done = work.done + (int) gain.value(i);
                    outcomes.merge(
                            done < activity.length() ? new Work(-1, done, false) : FINISHED,
                            gain.chance(i),
                            Double::sum);
                }
                moves.add(new Move(
                        effort.cost(),
                        0,
                        activity.duration() == null ? outcomes : leg(activity.duration(), work, effort.speed())));
            }
            for (int i = 0; i < activity.upgrades().size(); i++) {
                Upgrade upgrade = activity.upgrades().get(i);
                if (work.done <= upgrade.until()) {
                    moves.add(new Move(0, upgrade.fee(), leg(upgrade.duration(), new Work(i, 0, false), 1)));
                }
            }
            return moves;
        }

        private static Map<Work, Double> leg(Distribution duration, Work work, int speed) {
            double goesOn = duration.chanceAbove(work.done + speed) / duration.chanceAbove(work.done);
            return goesOn == 0
                    ? Map.of(FINISHED, 1.0)
                    : Map.of(FINISHED, 1 - goesOn, new Work(work.upgrade, work.done + speed, false), goesOn);
        }
    }

    private static final Work FINISHED = new Work(-1, 0, true);

    private static ExpediteModel model(Random random) {
        List<Activity> activities = new ArrayList<>();
        for (int number = 0; number < 3; number++) {
            List<String> after = IntStream.range(0, number)
                    .filter(before -> random.nextInt(3) == 0)
                    .mapToObj(before -> "a" + before)
                    .toList();
            boolean measured = random.nextBoolean();
            List<Effort> efforts = new ArrayList<>(List.of(
                    new Effort(
                            "usual",
                            random.nextInt(8),
                            measured ? Distribution.of(Map.of(0, 1, 1, 2)) : Distribution.of(1)),
                    new Effort("rush", 15, Distribution.of(2))));
            efforts.addAll(random.nextBoolean() ? List.of(Effort.PAUSE) : List.of());
            List<Upgrade> upgrades = IntStream.range(0, random.nextInt(3))
                    .mapToObj(i -> new Upgrade(
                            "u" + i,
                            5 + random.nextInt(60),
                            Distribution.of(Map.of(1, 1, 2 + random.nextInt(2), random.nextInt(3))),
                            random.nextInt(3)))
                    .toList();
            activities.add((measured
                            ? Activity.measured("a" + number, after, 2 + random.nextInt(3), efforts)
                            : Activity.hidden(
                                    "a" + number,
                                    after,
                                    Distribution.of(Map.of(2, 1, 4 + random.nextInt(2), 2)),
                                    efforts))
                    .offering(upgrades));
        }
        return new ExpediteModel(
                "m",
                Timing.of(Duration.ofDays(1)),
                new Costs(random.nextInt(4), 20 * random.nextInt(2), 24, 90 * random.nextInt(3)),
                OptionalInt.of(random.nextInt(7)),
                activities);
    }

    @Test
    void bothExactPoliciesEqualTheEnumerationAndEachOther() {
        Random random = new Random(11);
        for (int trial = 0; trial < 60; trial++) {
            ExpediteModel model = model(random);
            int due = model.due().orElseThrow();
            double right = new Enumeration(model).value(Collections.nCopies(3, new Work(-1, 0, false)), due);
            ExpeditePolicy table =
                    (ExpeditePolicy) PolicyFile.decode(PolicyFile.encode(model.solve(SolveOptions.defaults())));
            assertThat(table.value()).isCloseTo(right, within(1e-7));
            assertThat(table.choices(new int[3], due, ExpeditePolicy.Allowed.ALL, 1)
                            .get(0)
                            .expectedCost())
                    .isCloseTo(right, within(1e-7));
            StateGraph.of(model).map(graph -> new SmallPolicy(model, graph)).ifPresent(small -> {
                for (SimulatedOrder order = new SimulatedOrder(model, 1, 0);
                        !order.finished();
                        order.work(table.plan(order.state(), order.periodsLeft()))) {
                    assertThat(figures(small, order))
                            .usingRecursiveComparison()
                            .withEqualsForType((one, other) -> Math.abs(one - other) < 1e-4, Double.class)
                            .isEqualTo(figures(table, order));
                }
            });
        }
    }

    private static List<?> figures(ExpeditePolicy policy, SimulatedOrder order) {
        int[] state = order.state();
        return List.of(
                policy.forecast(state, order.periodsLeft()),
                policy.ending(state, order.periodsLeft()),
                policy.costOfWaiting(state, order.periodsLeft()));
    }

    @Test
    void simulationGivesTheValueAndNeitherARuleNorTheBoundBeatsIt() {
        Random random = new Random(12);
        for (int trial = 0; trial < 5; trial++) {
            ExpediteModel model = model(random);
            ExpeditePolicy exact = model.solve(SolveOptions.defaults());
            List<Performance> results = exact.compare(4000, 1, Progress.NONE);
            assertThat(results.get(0).mean())
                    .isCloseTo(exact.value(), within(4 * results.get(0).standardError() + 1e-9));
            assertThat(results).allMatch(rule -> rule.mean() + 4 * rule.standardError() + 1e-9 >= exact.value());
            assertThat(model.solve(SolveOptions.defaults().withMethod(Method.APPROXIMATE))
                            .estimate()
                            .orElseThrow()
                            .bound())
                    .isLessThanOrEqualTo(exact.value());
        }
    }
}
