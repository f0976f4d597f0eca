package dev.hasten.ingest.risk;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.ingest.planner.Project;
import dev.hasten.solver.Timing;
import dev.hasten.solver.risk.RiskModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Generates and imports models of the {@code risk} kind. */
public final class RiskTexts {
    /** A generated branch has three plans of one activity each. */
    private static final int PLANS = 3;

    private RiskTexts() {}

    /** A random model. Each duration has five values, and the due date is the longest chain at mean durations. */
    public static String generated(Recipe recipe) {
        Random random = recipe.random();
        int[][] network = recipe.networks().get();
        int branches = Math.min(recipe.doubts().branches(), (network.length - 2) / (PLANS + 1));
        int firm = network.length - PLANS * Math.max(0, branches);
        BitSet[] before = new BitSet[firm];
        double[] ends = new double[firm];
        List<StringJoiner> activities = new ArrayList<>();
        for (int activity = 0; activity < network.length; activity++) {
            network[activity] = activity < firm ? network[activity] : new int[0];
            int usual = 2 + random.nextInt(9);
            double step = usual * (recipe.highVariance() ? 0.4 : 0.15);
            activities.add(YamlText.generated(activity, network)
                    .add(IntStream.range(0, 5)
                            .mapToObj(value ->
                                    YamlText.number(usual + (value - 2) * step) + ": " + (1 + random.nextInt(5)))
                            .collect(Collectors.joining(", ", "duration: {", "}"))));
            if (activity < firm) {
                BitSet own = new BitSet();
                Arrays.stream(network[activity]).forEach(other -> own.or(before[other]));
                own.set(activity);
                before[activity] = own;
                ends[activity] = usual
                        + Arrays.stream(network[activity])
                                .mapToDouble(other -> ends[other])
                                .max()
                                .orElse(0);
            }
        }
        doubts(recipe.doubts().links(), before, random)
                .forEach((to, links) ->
                        activities.get(to).add("maybeAfter: {" + String.join(", ", links.values()) + "}"));
        List<String> lines = YamlText.header(recipe.name(), RiskModel.KIND, Timing.of(Duration.ofDays(1)));
        lines.addAll(List.of("due: " + YamlText.number(Arrays.stream(ends).max().orElseThrow()), "activities:"));
        activities.forEach(activity -> lines.add("  - " + activity));
        if (branches > 0) {
            lines.add("branches:");
        }
        for (int branch = 0; branch < branches; branch++) {
            lines.add(branch(firm, firm + PLANS * branch, random));
        }
        return String.join("\n", lines) + "\n";
    }

    /**
     * Draws doubtful links between activities that no firm links relate. They are keyed by successor, then
     * predecessor.
     */
    private static Map<Integer, Map<Integer, String>> doubts(int wanted, BitSet[] before, Random random) {
        Map<Integer, Map<Integer, String>> doubts = new TreeMap<>();
        for (int made = 0, tries = 0; made < wanted && tries < 100 * wanted; tries++) {
            int to = random.nextInt(before.length);
            int from = random.nextInt(to + 1);
            if (!before[to].get(from)) {
                Map<Integer, String> links = doubts.computeIfAbsent(to, added -> new TreeMap<>());
                if (links.put(from, "a" + (from + 1) + ": 0." + (1 + random.nextInt(9))) == null) {
                    made++;
                }
            }
        }
        return doubts;
    }

    /** A branch between two of the firm activities, whose plans are the activities from {@code first} on. */
    private static String branch(int firm, int first, Random random) {
        int after = random.nextInt(firm - 1);
        int join = after + 1 + random.nextInt(firm - after - 1);
        return ("  - {after: a%s, join: a%s, plans: [{chance: 0.5, activities: a%s},"
                        + " {chance: 0.3, activities: a%s}, {chance: 0.2, activities: a%s}]}")
                .formatted(after + 1, join + 1, first + 1, first + 2, first + 3);
    }

    /** A planner's project: the lines after the model's header. Adds to the project's notes. */
    public static List<String> imported(Project project) {
        List<String> lines = new ArrayList<>(List.of(
                project.dueLine(),
                "alertAbove: " + YamlText.number(Math.max(1, project.due() / 4.0), 2)
                        + "  # assumed: a quarter of that",
                "activities:"));
        for (Project.Step step : project.steps()) {

            lines.add("  - " + step.fields().add((step.isWait() ? "wait: " : "duration: ") + step.spreadDuration())
                    + (step.isSpreadAssumed() ? "  # assumed" : ""));
        }
        project.notes()
                .add(Project.Step.SPREAD + (project.resources().isEmpty() ? "." : ". Resource limits are left out."));
        return lines;
    }
}
