package dev.hasten.benchmarks;

import dev.hasten.solver.Method;
import dev.hasten.solver.RandomNetworks;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.npv.NpvModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Random {@code npv} models of the sorts on which a rule of thumb goes wrong. */
public enum AwkwardProjects {
    /** Long, cheap approvals and short, cheap probes stand beside and before dear work. */
    GATES,
    /** A few activities take ten to thirty times as long as the rest, and cost next to nothing. */
    HOLDS,
    /** Costs and durations are ordinary, and the project barely pays. */
    THIN,
    /** Costs span four orders of magnitude, and durations two. */
    LOPSIDED,
    /** Dear work of similar size, with hardly any links. */
    PARALLEL;

    /** The optimum that the payoff is set for, as a share of the costs: the least and the most. */
    private static final double[] THIN_MARGINS = {0.02, 0.1};

    private static final double[] MARGINS = {0.03, 1};

    /** A model of this sort with about so many states, or up to three times as many. */
    public NpvModel model(double states, long seed) {
        Random random = new Random(new SplittableRandom(seed * values().length + name().hashCode()).nextLong());
        double strength = this == PARALLEL ? 0.05 : 0.15 + 0.35 * random.nextDouble();
        NpvModel unpaid = priced(activities(4, strength, random), 0, 0);
        double counted = unpaid.size().states();
        for (int size = 5; counted < states || counted > 3 * states; size += counted < states ? 1 : -1) {
            unpaid = priced(activities(size, strength, random), 0, 0);
            counted = unpaid.size().states();
        }
        List<NpvModel.Activity> tasks = IntStream.range(0, unpaid.network().size())
                .mapToObj(unpaid::activity)
                .toList();
        double discount = between(0.15, 1, random) / unpaid.criticalPath();
        double costs = IntStream.range(0, tasks.size())
                .mapToDouble(priced(tasks, 0, discount)::cost)
                .sum();
        double[] margins = this == THIN ? THIN_MARGINS : MARGINS;
        double wanted = costs * between(margins[0], margins[1], random);
        // The optimum is convex in the payoff, so secants from above close in on the wanted one.
        double payoff = 6 * costs;
        double value = optimum(tasks, payoff, discount);
        double slope = (value + costs) / payoff;
        for (int step = 0; step < 4 && Math.abs(value - wanted) > 0.3 * wanted; step++) {
            double next = payoff - (value - wanted) / slope;
            double nextValue = optimum(tasks, next, discount);
            slope = (value - nextValue) / (payoff - next);
            payoff = next;
            value = nextValue;
        }
        return priced(tasks, payoff, discount);
    }

    private static double optimum(List<NpvModel.Activity> tasks, double payoff, double discount) {
        NpvModel.Terms terms = new NpvModel.Terms(payoff, discount, false);
        return new NpvModel("awkward", Timing.of(Duration.ofDays(1)), terms, tasks)
                .solve(SolveOptions.defaults().withMethod(Method.EXACT))
                .value();
    }

    private static NpvModel priced(List<NpvModel.Activity> tasks, double payoff, double discount) {
        return new NpvModel(
                "awkward", Timing.of(Duration.ofDays(1)), new NpvModel.Terms(payoff, discount, true), tasks);
    }

    private List<NpvModel.Activity> activities(int size, double strength, Random random) {
        List<NpvModel.Activity> tasks = new ArrayList<>();
        for (int[] before : RandomNetworks.withOrderStrength(size, strength, random)) {
            Work work = work(random);
            boolean atStart = random.nextInt(4) > 0;
            tasks.add(new NpvModel.Activity(
                    "a" + tasks.size(),
                    "",
                    Arrays.stream(before).mapToObj(other -> "a" + other).toList(),
                    work.mean(),
                    atStart ? -work.cost() : 0,
                    atStart ? 0 : -work.cost() / work.mean(),
                    false));
        }
        return tasks;
    }

    private record Work(double mean, double cost) {}

    private Work work(Random random) {
        double role = random.nextDouble();
        Work ordinary = new Work(between(1, 15, random), between(10, 100, random));
        return switch (this) {
            case GATES -> {
                if (role < 0.2) {
                    yield new Work(between(10, 30, random), between(1, 20, random));
                }
                yield role < 0.4
                        ? new Work(between(3, 25, random), between(300, 2000, random))
                        : new Work(between(0.2, 6, random), between(1, 30, random));
            }
            case HOLDS -> role < 0.1 ? new Work(between(40, 120, random), between(0.1, 5, random)) : ordinary;
            case LOPSIDED -> new Work(between(0.3, 30, random), between(0.1, 1000, random));
            case THIN, PARALLEL -> ordinary;
        };
    }

    /** Evenly spread on a logarithmic scale. */
    private static double between(double least, double most, Random random) {
        return least * StrictMath.pow(most / least, random.nextDouble());
    }
}
