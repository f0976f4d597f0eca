package dev.hasten.ingest.planner;

import dev.hasten.ingest.document.YamlText;
import dev.hasten.schemas.Event;
import dev.hasten.solver.Network;
import dev.hasten.solver.Sequencing;
import dev.hasten.solver.Timing;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A planner's schedule as a network of finish-to-start links, with one period a working day, from which each kind
 * writes its model.
 *
 * @param due in periods: the file's, or else the critical path's length
 * @param notes all that was assumed, approximated or left out
 * @param progress what the file records as done, starting with the opening
 * @param dates those that the file states, to check a model by; null for a project that no file gave
 */
public record Project(
        String name,
        Timing timing,
        List<Step> steps,
        Map<String, Integer> resources,
        int due,
        boolean dueAssumed,
        OptionalDouble lateCost,
        Counts counts,
        List<String> notes,
        Supplier<List<Event>> progress,
        @Nullable StatedDates dates) {

    /** A project with no stated dates. */
    public Project(
            String name,
            Timing timing,
            List<Step> steps,
            Map<String, Integer> resources,
            int due,
            boolean dueAssumed,
            OptionalDouble lateCost,
            Counts counts,
            List<String> notes,
            Supplier<List<Event>> progress) {
        this(name, timing, steps, resources, due, dueAssumed, lateCost, counts, notes, progress, null);
    }

    /**
     * An activity.
     *
     * @param estimate the least, likeliest and greatest days, or nothing; {@code days} is their mean
     * @param isWait whether it stands for a lag
     * @param cost of the whole task; zero if the file has none
     * @param expediteCost for a day; NaN if the file has none
     * @param anchor for a wait that counts from the real start of a task
     */
    public record Step(
            String id,
            String name,
            List<String> after,
            double days,
            List<Double> estimate,
            boolean isWait,
            double cost,
            double expediteCost,
            Map<String, Integer> needs,
            Sequencing.@Nullable Anchor anchor) {

        /** An activity with no anchor. */
        public Step(
                String id,
                String name,
                List<String> after,
                double days,
                List<Double> estimate,
                boolean isWait,
                double cost,
                double expediteCost,
                Map<String, Integer> needs) {
            this(id, name, after, days, estimate, isWait, cost, expediteCost, needs, null);
        }

        /** What {@link #spreadDuration} assumes. */
        public static final String SPREAD =
                "A task without three points is assumed to take from 80% to 140% of its planned duration, which"
                        + " is its mean";

        /** The links between some steps. */
        public static Network network(List<Step> steps) {
            return new Network(
                    steps.stream().map(Step::id).toList(),
                    steps.stream().map(Step::after).toList());
        }

        /** Whether it is work for which the file has no three points. */
        public boolean isSpreadAssumed() {
            return estimate.isEmpty() && days > 0 && !isWait;
        }

        /** Its duration, with three points assumed where it needs them. */
        public String spreadDuration() {
            return isSpreadAssumed()
                    ? "{min: %s, likely: %s, max: %s}"
                            .formatted(
                                    YamlText.number(0.8 * days),
                                    YamlText.number(0.95 * days),
                                    YamlText.number(1.4 * days))
                    : duration();
        }

        /** Its duration as a model file has it. */
        public String duration() {
            return estimate.isEmpty()
                    ? YamlText.number(days)
                    : "{min: %s, likely: %s, max: %s}"
                            .formatted(estimate.stream().map(YamlText::number).toArray());
        }

        /** Its common fields as a model file has them. */
        public StringJoiner fields() {
            return YamlText.anchored(YamlText.activity(id, name, after), anchor);
        }
    }

    /**
     * What the file had, and what became of it.
     *
     * @param tasks with milestones, and without summaries
     * @param linksExact those that are finish-to-start without a lag, and so need no conversion
     * @param added activities that stand for lags and joint ends
     */
    public record Counts(
            int tasks,
            int summaries,
            int links,
            int tasksLeftOut,
            int linksExact,
            int linksConverted,
            int linksLeftOut,
            int added) {}

    /** A model's line for its due time. */
    public String dueLine() {
        return "due: " + due + (dueAssumed ? "  # assumed: the length of the critical path" : "");
    }
}
