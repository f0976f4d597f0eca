package dev.hasten.benchmarks;

import dev.hasten.ingest.Models;
import dev.hasten.solver.reschedule.RescheduleModel;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Generates small {@code reschedule} models of the shapes that mislead a planner. */
final class AwkwardSchedules {
    private final SplittableRandom random;
    private final List<String> activities = new ArrayList<>();
    private final List<String> head = new ArrayList<>();
    private final Shape shape;

    /** What is awkward about a model. */
    enum Shape {
        /** A cheap first step shows which of two rival chains is long. */
        SURVEY,
        /** Any network, most of whose durations come from a few scenarios. */
        SCENARIOS,
        /** Now and then an activity takes many times as long. */
        HOLDS,
        /** Some moves cost a hundred times as much as others, or as a late period. */
        LOPSIDED,
        /** It is due before its longest chain can end, or only just after. */
        HOPELESS,
        /** Moves have fees, and steps of notice. */
        FEES
    }

    private AwkwardSchedules(Shape shape, long seed) {
        this.shape = shape;
        random = new SplittableRandom(31 * seed + shape.name().hashCode());
    }

    /** A model of so many activities, and so many more that are short and that nothing waits for. */
    static RescheduleModel model(Shape shape, int size, int aside, long seed) {
        AwkwardSchedules text = new AwkwardSchedules(shape, seed);
        text.write(size);
        double chain = text.parse(0).criticalPath();
        int slack = shape == Shape.HOPELESS ? text.random.nextInt(-4, 1) : text.random.nextInt(0, 4);
        int due = (int) Math.max(1, chain + slack);
        for (int side = 0; side < aside; side++) {
            text.activities.add("{id: side%s, after: [%s], duration: {1: 1, 2: 1}, move: {cost: 5}}"
                    .formatted(side, side == 1 ? "a0" : ""));
        }
        return text.parse(due);
    }

    private RescheduleModel parse(int due) {
        return (RescheduleModel) Models.parse(
                "name: awkward\nkind: reschedule\nperiod: 1d\ndue: %s\n%s\nactivities: [%s]\n"
                        .formatted(due, String.join("\n", head), String.join(",\n  ", activities)),
                "awkward.yaml");
    }

    private void write(int size) {
        head.add("costs: {late: %s}"
                .formatted(shape == Shape.LOPSIDED ? oneOf("1", "20", "1000") : oneOf("10", "30", "100")));
        head.add("resources: {crane: %s}".formatted(shape == Shape.SURVEY ? 1 : random.nextInt(1, 3)));
        int joint = shape == Shape.SURVEY || shape == Shape.SCENARIOS ? Math.min(size, 5) : 0;
        if (joint > 0) {
            head.add(IntStream.range(0, random.nextInt(2, 4))
                    .mapToObj(number -> scenario(number, joint))
                    .collect(Collectors.joining(", ", "scenarios: [", "]")));
        }
        for (int activity = 0; activity < size; activity++) {
            boolean surveyed = shape == Shape.SURVEY && activity < 5;
            boolean crane = surveyed ? activity == 1 || activity == 2 : random.nextInt(3) > 0;
            activities.add("{id: a%s, after: [%s], needs: {crane: %s}, move: %s%s}"
                    .formatted(
                            activity,
                            surveyed ? List.of("", "a0", "a0", "a1", "a2").get(activity) : links(activity),
                            crane ? 1 : 0,
                            move(),
                            activity < joint ? "" : ", duration: " + duration(activity)));
        }
    }

    private String scenario(int number, int joint) {
        return IntStream.range(0, joint)
                .mapToObj(activity -> "a%s: %s"
                        .formatted(
                                activity,
                                shape == Shape.SURVEY && activity == 0
                                        ? number + 1
                                        : random.nextInt(1, activity > 2 ? 8 : 4)))
                .collect(Collectors.joining(", ", "{weight: " + random.nextInt(1, 4) + ", durations: {", "}}"));
    }

    private String links(int activity) {
        return IntStream.range(0, activity)
                .filter(before ->
                        random.nextInt(activity + 1) == 0 || (before == activity - 1 && random.nextInt(4) == 0))
                .mapToObj(before -> "a" + before)
                .collect(Collectors.joining(", "));
    }

    private String duration(int activity) {
        int usual = random.nextInt(1, 4);
        if (shape == Shape.HOLDS && (activity == 0 || random.nextInt(6) == 0)) {
            return "{%s: %s, %s: 1}".formatted(usual, oneOf("5", "10", "30"), usual + random.nextInt(6, 13));
        }
        return random.nextInt(4) == 0
                ? "" + usual
                : "{%s: %s, %s: %s}"
                        .formatted(usual, random.nextInt(1, 5), usual + random.nextInt(1, 3), random.nextInt(1, 4));
    }

    private String move() {
        int cost = random.nextInt(1, 15);
        return switch (shape) {
            case LOPSIDED ->
                "{cost: %s, noticeFactor: %s}".formatted(oneOf("0", "1", "10", "100"), oneOf("0", "0.3", "0.7", "1"));
            case FEES ->
                oneOf(
                        "{fee: %s}".formatted(2 * cost),
                        "{cost: %s, steps: [{notice: 2}]}".formatted(cost),
                        "{fee: %s, cost: %s, noticeFactor: 0.6}".formatted(cost, random.nextInt(1, 8)),
                        "{fee: %s, steps: [{notice: 1, fee: %s}, {notice: 3}]}".formatted(3 * cost, cost));
            default -> "{cost: %s, noticeFactor: %s}".formatted(cost, oneOf("0.3", "0.5", "0.8", "1"));
        };
    }

    private String oneOf(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
