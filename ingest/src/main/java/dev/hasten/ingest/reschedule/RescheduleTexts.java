package dev.hasten.ingest.reschedule;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.ingest.kind.DayParts;
import dev.hasten.ingest.planner.Project;
import dev.hasten.solver.Timing;
import dev.hasten.solver.reschedule.RescheduleModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Generates and imports models of the {@code reschedule} kind. */
public final class RescheduleTexts {
    private static final int UNITS = 4;

    private RescheduleTexts() {}

    /**
     * A random model. Each duration has three values. It is due after the longest chain, or the busiest resource's
     * work, at the middle ones.
     */
    public static String generated(Recipe recipe) {
        Random random = recipe.random();
        int[][] network = recipe.networks().get();
        int units = Math.max(UNITS, (int) Math.round(Math.sqrt(network.length)));
        int[] ends = new int[network.length];
        int[] work = new int[recipe.shop().resources()];
        List<String> activities = new ArrayList<>();
        for (int activity = 0; activity < network.length; activity++) {
            int usual = 2 + random.nextInt(3);
            int resource = random.nextInt(work.length);
            int need = 1 + random.nextInt(UNITS);
            work[resource] += usual * need;
            ends[activity] = usual
                    + Arrays.stream(network[activity])
                            .map(before -> ends[before])
                            .max()
                            .orElse(0);
            StringJoiner fields = YamlText.generated(activity, network)
                    .add("duration: " + randomDuration(usual, recipe))
                    .add("needs: {r%s: %s}".formatted(resource + 1, need))
                    .add("move: {cost: %s, noticeFactor: 0.%s}"
                            .formatted(1 + random.nextInt(8), 5 + random.nextInt(5)));
            activities.add("  - " + fields);
        }
        List<String> lines = YamlText.header(recipe.name(), RescheduleModel.KIND, Timing.of(Duration.ofDays(1)));
        lines.addAll(List.of(
                "due: "
                        + Math.max(
                                Arrays.stream(ends).max().orElseThrow(),
                                Arrays.stream(work).max().orElseThrow() / units),
                "costs: {late: " + (5 + network.length + random.nextInt(10)) + "}",
                IntStream.rangeClosed(1, work.length)
                        .mapToObj(resource -> "r" + resource + ": " + units)
                        .collect(Collectors.joining(", ", "resources: {", "}")),
                "activities:"));
        lines.addAll(activities);
        return String.join("\n", lines) + "\n";
    }

    /** Three durations with random weights: one period less than usual, the usual, and a longer one. */
    private static String randomDuration(int usual, Recipe recipe) {
        Random random = recipe.random();
        int shortWeight = 1 + random.nextInt(4);
        int usualWeight = 2 + random.nextInt(4);
        int overrun = (recipe.highVariance() ? 3 : 1) + random.nextInt(2);
        int longWeight = 1 + random.nextInt(3);
        return "{%s: %s, %s: %s, %s: %s}"
                .formatted(usual - 1, shortWeight, usual, usualWeight, usual + overrun, longWeight);
    }

    /** A planner's project: the lines after the model's header. Adds to the project's notes. */
    public static List<String> imported(Project project) {
        double late =
                project.lateCost().orElse(0) > 0 ? project.lateCost().orElseThrow() : 100.0 / DayParts.of(project);
        List<String> lines = new ArrayList<>(List.of(
                project.dueLine(),
                "costs: {late: " + YamlText.number(late) + "}"
                        + (project.lateCost().orElse(0) > 0 ? "" : "  # assumed"),
                "move: {cost: " + YamlText.number(late / 10)
                        + ", noticeFactor: 0.8}  # assumed: a tenth of a late period"));
        Map<String, Integer> resources = new LinkedHashMap<>(project.resources());
        project.steps()
                .forEach(
                        step -> step.needs().forEach((resource, units) -> resources.merge(resource, units, Math::max)));
        if (!resources.equals(project.resources())) {
            project.notes().add("A resource with fewer units than one task needs is given that many.");
        }
        if (!resources.isEmpty()) {
            lines.add("resources: " + counts(resources));
        }
        lines.add("activities:");
        for (Project.Step step : project.steps()) {
            StringJoiner fields = step.fields()
                    .add(step.isWait() ? "wait: " + Math.round(step.days()) : "duration: " + duration(step));
            if (!step.needs().isEmpty() && step.days() != 0) {
                fields.add("needs: " + counts(step.needs()));
            }
            lines.add("  - " + fields + (step.isSpreadAssumed() ? "  # assumed" : ""));
        }
        project.notes()
                .add(Project.Step.SPREAD + ". Work takes whole periods, and short work just one; lags are rounded.");
        project.notes()
                .add("What it costs to move a start is assumed. Give `move` for the model, or for each activity.");
        return lines;
    }

    /** Work of one period cannot be shorter, so a spread would only make it longer than planned. */
    private static String duration(Project.Step step) {
        return step.isSpreadAssumed() && step.days() <= 1 ? "1" : step.spreadDuration();
    }

    private static String counts(Map<String, Integer> counts) {
        return counts.entrySet().stream()
                .map(entry -> YamlText.text(entry.getKey()) + ": " + entry.getValue())
                .collect(Collectors.joining(", ", "{", "}"));
    }
}
