package dev.hasten.ingest.portfolio;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.solver.Model;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Timing;
import dev.hasten.solver.portfolio.FlowTimes;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PriorityRule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Generates the text of random {@code portfolio} models. */
public final class PortfolioTexts {
    private static final int TRIES = 200;

    /** The activities to simulate, to find out how long orders stay. */
    private static final int PILOT_ACTIVITIES = 100_000;

    /** The values in the distribution of a generated due date. */
    private static final int DUE_DATES = 10;

    private PortfolioTexts() {}

    /**
     * A portfolio after Melchiors, chapter 5. Each type's activities are dealt evenly to the resources. Their means are
     * drawn again until their coefficient of variation on a resource is at most 0.4, or for a high variance at least
     * 0.8, and are scaled to the load. Types arrive equally often, and weigh 1, 2, 3 and so on.
     */
    public static String generated(Recipe recipe) {
        return String.join("\n", lines(recipe)) + "\n";
    }

    /**
     * A portfolio with due dates, as in section 6.2 of Melchiors. A type's mean due date is the time in the shop
     * that a share of its orders exceed under the rule RAN. Each order has from half to one and a half times that. A
     * type's weight becomes its late cost, and holding is free.
     *
     * @param tardy that share
     * @param reader turns a text into its model
     */
    public static String generated(Recipe recipe, double tardy, Function<String, Model> reader) {
        List<String> lines = lines(recipe);
        PortfolioModel model = (PortfolioModel) reader.apply(String.join("\n", lines));
        FlowTimes stays = new FlowTimes(
                model,
                PriorityRule.RAN,
                Math.max(2000, PILOT_ACTIVITIES / model.types().get(0).size()),
                recipe.random().nextLong());
        for (int type = 0; type < model.types().size(); type++) {
            double mean = stays.quantile(type, 1 - tardy);
            String dues = IntStream.range(0, DUE_DATES)
                    .mapToObj(step -> YamlText.number(mean * (0.5 + (step + 0.5) / DUE_DATES), 4) + ": 1")
                    .collect(Collectors.joining(", ", "{", "}"));
            lines.set(lines.indexOf("    holding: " + (type + 1)), "    due: " + dues + "\n    late: " + (type + 1));
        }
        return String.join("\n", lines) + "\n";
    }

    private static List<String> lines(Recipe recipe) {
        Recipe.Shop shop = recipe.shop();
        List<int[][]> networks =
                Stream.generate(recipe.networks()).limit(shop.types()).toList();
        int size = networks.get(0).length;
        ModelException.require(size <= OrderType.MAX_ACTIVITIES, "--activities: the limit for a type of order is 64.");
        int count = Math.min(shop.resources(), size);
        List<Integer> resources = new ArrayList<>();
        for (int type = 0; type < shop.types(); type++) {
            IntStream.range(0, size).forEach(activity -> resources.add(activity % count));
            Collections.shuffle(resources.subList(type * size, resources.size()), recipe.random());
        }
        double rate = shop.load() * count / size / shop.types();
        double[] means = means(resources, count, rate, recipe);
        List<String> lines = YamlText.header(recipe.name(), PortfolioModel.KIND, Timing.of(Duration.ofHours(1)));
        if (shop.maxOrders() != 0) {
            lines.add("maxOrders: " + shop.maxOrders());
        }
        lines.addAll(List.of(
                IntStream.rangeClosed(1, count)
                        .mapToObj(resource -> "r" + resource + ": 1")
                        .collect(Collectors.joining(", ", "resources: {", "}")),
                "types:"));
        for (int type = 0; type < shop.types(); type++) {
            lines.addAll(List.of(
                    "  - id: t" + (type + 1),
                    "    arrivalRate: " + YamlText.number(rate, 6),
                    "    holding: " + (type + 1),
                    "    payoff: " + 10 * size * (type + 1),
                    "    activities:"));
            for (int activity = 0; activity < size; activity++) {
                lines.add("      - "
                        + YamlText.generated(activity, networks.get(type))
                                .add("mean: " + YamlText.number(means[type * size + activity], 4))
                                .add("resource: r" + (1 + resources.get(type * size + activity))));
            }
        }
        return lines;
    }

    /** A mean for each activity, given the resource of each, so that every resource has the recipe's load. */
    private static double[] means(List<Integer> resources, int count, double rate, Recipe recipe) {
        double[] means = new double[resources.size()];
        for (int resource = 0; resource < count; resource++) {
            int own = resource;
            int[] activities = IntStream.range(0, means.length)
                    .filter(activity -> resources.get(activity) == own)
                    .toArray();
            double[] drawn = draw(activities.length, recipe);
            double total = Arrays.stream(drawn).sum();
            for (int i = 0; i < drawn.length; i++) {
                means[activities[i]] = drawn[i] * recipe.shop().load() / rate / total;
            }
        }
        return means;
    }

    /** Draws means until they vary as much as the recipe asks. If they never do, it takes the nearest draw. */
    private static double[] draw(int count, Recipe recipe) {
        double[] best = {};
        double nearest = Double.POSITIVE_INFINITY;
        for (int attempt = 0; attempt < TRIES && nearest > 0; attempt++) {
            double[] drawn = DoubleStream.generate(() -> 0.01 + recipe.random().nextDouble())
                    .limit(count)
                    .toArray();
            double mean = Arrays.stream(drawn).average().orElseThrow();
            double variation = Math.sqrt(Arrays.stream(drawn)
                            .map(value -> (value - mean) * (value - mean))
                            .average()
                            .orElseThrow())
                    / mean;
            double miss = recipe.highVariance() ? 0.8 - variation : variation - 0.4;
            best = miss < nearest ? drawn : best;
            nearest = Math.min(nearest, miss);
        }
        return best;
    }
}
