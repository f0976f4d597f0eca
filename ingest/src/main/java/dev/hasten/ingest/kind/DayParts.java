package dev.hasten.ingest.kind;

import dev.hasten.ingest.planner.Project;
import dev.hasten.schemas.Durations;
import dev.hasten.solver.Network;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** Gives a project shorter periods than days, for the kinds in which all work takes at least a period. */
public final class DayParts {
    private static final int MOST_PARTS = 8;

    /** The most periods that all of a project's work may add up to. More would make the model too slow to solve. */
    private static final double MOST_PERIODS = 60_000;

    private DayParts() {}

    /**
     * Divides a project's day into 2, 4 or 8 periods, if rounding short tasks up to a period would else delay some task
     * by a whole day. In the result, durations, the due date and costs count periods, and a note says so.
     */
    public static Project divided(Project project) {
        double work = project.steps().stream().mapToDouble(Project.Step::days).sum();
        int parts = 1;
        while (parts < MOST_PARTS && 2 * parts * work <= MOST_PERIODS && delay(project.steps(), 1.0 / parts) >= 1) {
            parts *= 2;
        }
        return parts == 1 ? project : divided(project, parts);
    }

    /** The periods in a day of a project. */
    public static int of(Project project) {
        return (int) (Duration.ofDays(1).toMillis() / project.timing().period().toMillis());
    }

    /** The most by which any chain grows if no work takes less than so many days. */
    private static double delay(List<Project.Step> steps, double least) {
        Network network = Project.Step.network(steps);
        double[] planned = network.tails(step -> steps.get(step).days());
        double[] taken = network.tails(step -> steps.get(step).days() == 0
                ? 0
                : Math.max(least, steps.get(step).days()));
        return IntStream.range(0, planned.length)
                .mapToDouble(step -> taken[step] - planned[step])
                .max()
                .orElse(0);
    }

    private static Project divided(Project project, int parts) {
        Timing daily = project.timing();
        Timing timing = new Timing(
                daily.period().dividedBy(parts),
                daily.settle(),
                daily.silence(),
                daily.calendar(),
                daily.reporting(),
                daily.sequencing());
        project.notes()
                .add("Some work takes only part of a day, so a working day has " + parts
                        + " periods. A model's day has 24 hours, which makes a period "
                        + Durations.format(timing.period()) + ".");
        List<Project.Step> steps = project.steps().stream()
                .map(step -> new Project.Step(
                        step.id(),
                        step.name(),
                        step.after(),
                        step.days() * parts,
                        step.estimate().stream().map(days -> days * parts).toList(),
                        step.isWait(),
                        step.cost(),
                        step.expediteCost() / parts,
                        step.needs(),
                        step.anchor()))
                .toList();
        return new Project(
                project.name(),
                timing,
                steps,
                project.resources(),
                project.due() * parts,
                project.dueAssumed(),
                project.lateCost().stream().map(cost -> cost / parts).findFirst(),
                project.counts(),
                project.notes(),
                project.progress(),
                project.dates());
    }
}
