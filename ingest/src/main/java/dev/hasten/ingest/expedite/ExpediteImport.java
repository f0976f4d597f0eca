package dev.hasten.ingest.expedite;

import dev.hasten.ingest.document.YamlText;
import dev.hasten.ingest.kind.DayParts;
import dev.hasten.ingest.planner.Project;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Writes a planner's project as an expediting model, with all that the file did not say marked as assumed. */
public final class ExpediteImport {
    /** A task without a cost is taken to cost this much a day, and expediting to add half of a day's cost. */
    private static final double DAILY_COST = 100;

    private static final String REGULAR_EFFORT = "{name: regular, cost: 0, progress: {0: 1, 1: 8, 2: 1}}";
    private static final String FASTER_EFFORT = "{name: expedite, cost: %s, progress: {1: 1, 2: 1}}";
    private static final String STEADY_EFFORTS =
            "[{name: regular, cost: 0, progress: 1}, {name: expedite, cost: %s, progress: 2}]";

    private ExpediteImport() {}

    /** The lines after the model's header. Adds to the project's notes. */
    public static List<String> lines(Project project) {
        double usual = usualExpediteCost(project);
        String lateRemark =
                project.lateCost().isPresent() ? "" : "  # assumed: what each period past the due date costs";
        List<String> lines = new ArrayList<>(List.of(
                project.dueLine(),
                "costs:",
                "  late: " + YamlText.number(project.lateCost().orElse(4 * usual)) + lateRemark,
                "pause: false",
                "efforts:  # assumed. A unit is a planned period's work, and a cost is what an effort adds for one.",
                "  - " + REGULAR_EFFORT + "  # one period in ten is lost, and one counts double",
                "  - " + FASTER_EFFORT.formatted(YamlText.number(usual)) + "  # half as fast again",
                "activities:"));
        for (Project.Step step : project.steps()) {
            lines.add("  - " + activity(step, usual, takesPartOfADay(step, project)));
        }
        addNotes(project);
        return lines;
    }

    /** The cost of expediting a task that has none: the median of the others, or else a quarter of the late cost. */
    private static double usualExpediteCost(Project project) {
        double[] known = project.steps().stream()
                .mapToDouble(ExpediteImport::expediteCost)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        if (known.length == 0 && project.lateCost().isPresent()) {
            return Math.max(1, Math.rint(project.lateCost().getAsDouble() / 4));
        }
        double median = known.length == 0 ? 0 : known[known.length / 2];
        return median == 0 ? DAILY_COST / 2 / DayParts.of(project) : median;
    }

    private static void addNotes(Project project) {
        List<String> fractions = project.steps().stream()
                .filter(step -> step.estimate().isEmpty() && !step.isWait() && takesPartOfADay(step, project))
                .map(Project.Step::id)
                .toList();
        if (!fractions.isEmpty()) {
            project.notes()
                    .add("These take no whole number of days,"
                            + " so they are followed by time and not by percent, and take at least a period: "
                            + String.join(", ", fractions) + ".");
        }
        project.notes()
                .add("Efforts and their costs are assumed"
                        + (project.resources().isEmpty() ? "" : ", and resource limits are left out")
                        + ". Put in your own before you rely on a saving.");
    }

    private static boolean takesPartOfADay(Project.Step step, Project project) {
        return step.days() % DayParts.of(project) != 0;
    }

    private static double expediteCost(Project.Step step) {
        if (!Double.isNaN(step.expediteCost())) {
            return step.expediteCost();
        }
        return step.cost() > 0 && step.days() > 0
                ? Double.parseDouble(YamlText.number(step.cost() / Math.max(1, step.days()) / 2, 3))
                : Double.NaN;
    }

    private static String activity(Project.Step step, double usual, boolean partOfADay) {
        StringJoiner fields = step.fields();
        double own = expediteCost(step);
        String cost = YamlText.number(Double.isNaN(own) ? usual : own);
        String remark =
                Double.isNaN(own) || !Double.isNaN(step.expediteCost()) ? "" : "  # assumed: half of a period's cost";
        if (step.isWait()) {
            return fields.add("wait: " + step.duration()).toString();
        }
        if (!step.estimate().isEmpty() || partOfADay) {
            return fields.add("duration: " + step.duration()).add("efforts: " + STEADY_EFFORTS.formatted(cost))
                    + remark;
        }
        fields.add("length: " + step.duration());
        return Double.isNaN(own) || own == usual || step.days() == 0
                ? fields.toString()
                : fields.add("efforts: [" + REGULAR_EFFORT + ", " + FASTER_EFFORT.formatted(cost) + "]") + remark;
    }
}
