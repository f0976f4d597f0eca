package dev.hasten.ingest.npv;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.ingest.planner.Project;
import dev.hasten.solver.Timing;
import dev.hasten.solver.npv.NpvModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;

/** Generates and imports models of the {@code npv} kind. */
public final class NpvTexts {
    /** About 10% a year, for each of 250 working days. */
    private static final double DAILY_DISCOUNT = 0.0004;

    private static final double DAILY_COST = 100;

    private NpvTexts() {}

    /**
     * The text of a random model: means of 1 to 15 periods, costs of up to 100, and a payoff that makes it worth
     * starting.
     */
    public static String generated(Recipe recipe) {
        int[][] network = recipe.networks().get();
        Random random = recipe.random();
        List<String> activities = new ArrayList<>();
        double[] ends = new double[network.length];
        double costs = 0;
        for (int activity = 0; activity < network.length; activity++) {
            int mean = recipe.highVariance() ? 1 + 14 * random.nextInt(2) : 1 + random.nextInt(15);
            int cost = 1 + random.nextInt(100);
            ends[activity] = mean
                    + Arrays.stream(network[activity])
                            .mapToDouble(before -> ends[before])
                            .max()
                            .orElse(0);
            costs += cost;
            activities.add("  - "
                    + YamlText.generated(activity, network).add("mean: " + mean).add("cash: -" + cost));
        }
        List<String> lines = YamlText.header(recipe.name(), NpvModel.KIND, Timing.of(Duration.ofDays(1)));
        lines.addAll(List.of(
                "discount: "
                        + YamlText.number(
                                Math.min(0.01, 1 / Arrays.stream(ends).max().orElseThrow()), 2),
                "payoff: " + YamlText.number(4 * costs),
                "activities:"));
        lines.addAll(activities);
        return String.join("\n", lines) + "\n";
    }

    /** A planner's project: the lines after the model's header. Adds to the project's notes. */
    public static List<String> imported(Project project) {
        boolean priced = project.steps().stream().anyMatch(step -> step.cost() > 0);
        List<String> activities = new ArrayList<>();
        double costs = 0;
        for (Project.Step step : project.steps()) {
            double costOfWork = priced ? step.cost() : DAILY_COST * step.days();
            double cost = step.isWait() ? 0 : costOfWork;
            StringJoiner fields =
                    step.fields().add((step.isWait() ? "wait: " : "mean: ") + YamlText.number(step.days()));
            if (cost > 0) {
                fields.add("cash: " + YamlText.number(-cost));
            }
            activities.add("  - " + fields + (cost > 0 && !priced ? "  # assumed" : ""));
            costs += cost;
        }
        double discountToDue = project.due() * DAILY_DISCOUNT;
        List<String> lines = new ArrayList<>(List.of(
                "discount: " + YamlText.number(DAILY_DISCOUNT) + "  # assumed: about 10% a year",
                "payoff: " + YamlText.number(Math.max(1, 1.5 * costs * StrictMath.exp(Math.min(20, discountToDue))), 3)
                        + "  # assumed: half as much again as the costs",
                "activities:"));
        lines.addAll(activities);
        addNotes(project, priced);
        return lines;
    }

    private static void addNotes(Project project, boolean priced) {
        project.notes()
                .add("Durations are taken as exponential, with the planned ones as their means."
                        + " Each task's cost is paid at its start" + (priced ? "" : ", and is assumed to be 100 a day")
                        + ".");
        if (project.steps().stream().anyMatch(step -> step.anchor() != null)) {
            project.notes()
                    .add("A task from whose start a link counts is started as soon as it can be. `solve`"
                            + " does not allow for that, so its value is a little high; `simulate` does.");
        }
        project.notes()
                .add("The payoff and the discount are assumed"
                        + (project.resources().isEmpty() ? "" : ", and resource limits are left out")
                        + ". Put in your own before you rely on a value.");
    }
}
