package dev.hasten.benchmarks;

import dev.hasten.solver.Timing;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Generates small {@code portfolio} models of the shapes that mislead a priority rule. */
final class AwkwardShops {
    private AwkwardShops() {}

    /** What is awkward about a shop. */
    enum Shape {
        /** More work arrives than its busiest resource can do. */
        HEAVY,
        /** One type costs many times as much to hold or to turn away as the other. */
        LOPSIDED,
        /** A rare type holds a resource twenty times as long as usual. */
        HOLDS,
        /** Two types cross the resources in opposite directions, each with a short step and then a long one. */
        CROSSING,
        /** Orders are due at once, or never, so that the optimum with late costs is known. */
        DUE
    }

    /**
     * Generates a shop.
     *
     * @param plain whether to count a late cost that is sure to be paid as holding, so that the exact solver applies
     */
    static PortfolioModel model(Shape shape, long seed, boolean plain) {
        SplittableRandom random = new SplittableRandom(31 * seed + shape.name().hashCode());
        int resources = shape == Shape.CROSSING ? 2 : random.nextInt(2, 4);
        List<PortfolioModel.Resource> units = IntStream.range(0, resources)
                .mapToObj(number -> new PortfolioModel.Resource("r" + number, 1))
                .toList();
        List<List<OrderType.Activity>> networks =
                List.of(network(shape, 0, resources, random), network(shape, 1, resources, random));
        double[] rates = {1, shape == Shape.HOLDS ? 0.04 : random.nextDouble(0.5, 1.5)};
        double[] work = new double[resources];
        IntStream.range(0, 2)
                .forEach(
                        type -> networks.get(type).forEach(step -> work[step.resource()] += rates[type] * step.mean()));
        double load = shape == Shape.HEAVY ? random.nextDouble(0.95, 1.5) : random.nextDouble(0.6, 0.95);
        List<OrderType> types = new ArrayList<>();
        for (int type = 0; type < 2; type++) {
            double rate = rates[type] * load / Arrays.stream(work).max().orElseThrow();
            types.add(new OrderType("t" + type, terms(shape, rate, plain, random), networks.get(type)));
        }
        return new PortfolioModel(
                "awkward",
                Timing.of(Duration.ofHours(1)),
                units,
                types,
                new PortfolioModel.Regime(random.nextInt(4, 8), random.nextInt(4) == 0, null));
    }

    private static OrderType.Terms terms(Shape shape, double rate, boolean plain, SplittableRandom random) {
        double holding = shape == Shape.LOPSIDED ? Math.pow(10, random.nextDouble(-1, 2)) : random.nextInt(1, 4);
        double payoff = shape == Shape.LOPSIDED ? Math.pow(10, random.nextDouble(0, 3)) : random.nextInt(10, 200);
        double late = shape == Shape.DUE ? random.nextInt(1, 10) : 0;
        boolean hopeless = random.nextBoolean();
        if (plain || late == 0) {
            return new OrderType.Terms(rate, holding + (hopeless ? late : 0), payoff, Double.NaN, 0);
        }
        return new OrderType.Terms(rate, holding, payoff, hopeless ? 0 : 1e6, late);
    }

    private static List<OrderType.Activity> network(Shape shape, int type, int resources, SplittableRandom random) {
        if (shape == Shape.CROSSING) {
            return List.of(
                    new OrderType.Activity("a0", List.of(), type, random.nextDouble(0.05, 0.3), null),
                    new OrderType.Activity("a1", List.of("a0"), 1 - type, random.nextDouble(0.5, 1), null));
        }
        List<OrderType.Activity> activities = new ArrayList<>();
        for (int left = random.nextInt(2, 5 - type); left > 0; left--) {
            List<String> after = activities.stream()
                    .map(OrderType.Activity::id)
                    .filter(id -> random.nextBoolean())
                    .toList();
            boolean isLongHold = shape == Shape.HOLDS && type == 1 && left == 1;
            double mean = Math.pow(10, random.nextDouble(-0.7, 0.3)) * (isLongHold ? 20 : 1);
            activities.add(
                    new OrderType.Activity("a" + activities.size(), after, random.nextInt(resources), mean, null));
        }
        return activities;
    }
}
