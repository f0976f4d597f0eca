package dev.hasten.solver.expedite;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.TreeMap;

/** Small models with every feature: hidden durations, milestones, stepped progress, budgets and due dates. */
final class RandomModels {
    static final Timing DAILY = Timing.of(Duration.ofDays(1));

    private RandomModels() {}

    static List<Activity> activities(Random random) {
        List<Activity> activities = new ArrayList<>();
        for (int i = 0, size = 1 + random.nextInt(5); i < size; i++) {
            List<String> after = activities.stream()
                    .map(Activity::id)
                    .filter(id -> random.nextInt(3) == 0)
                    .toList();
            boolean hidden = random.nextInt(3) == 0;
            List<Effort> efforts = new ArrayList<>();
            for (int effort = 0, count = 1 + random.nextInt(3); effort < count; effort++) {
                TreeMap<Integer, Distribution> progress = new TreeMap<>();
                progress.put(0, hidden ? Distribution.of(1 + random.nextInt(3)) : weights(random, 0, 3));
                if (!hidden && random.nextInt(3) == 0) {
                    progress.put(
                            1 + random.nextInt(2),
                            effort > 0 && random.nextBoolean() ? Distribution.of(0) : weights(random, 0, 3));
                }
                efforts.add(new Effort("e" + effort, 5 * random.nextInt(8), progress));
            }
            if (random.nextBoolean()) {
                efforts.add(Effort.PAUSE);
            }
            activities.add(
                    hidden
                            ? Activity.hidden("a" + i, after, weights(random, 1, 4), efforts)
                            : Activity.measured("a" + i, after, random.nextInt(4), efforts));
        }
        Collections.shuffle(activities, random);
        return activities;
    }

    /** A model with an affordable plan in every state. */
    static ExpediteModel model(long seed) {
        Random random = new Random(seed);
        List<Activity> activities = activities(random);
        double late = random.nextBoolean() ? 0 : 10 + random.nextInt(100);
        OptionalInt due = late > 0 || random.nextBoolean() ? OptionalInt.of(random.nextInt(8)) : OptionalInt.empty();
        double waiting = random.nextInt(3) * 7.5;
        for (double budget = 10 * random.nextInt(12); ; budget += 10) {
            if (new PlainRecursion(activities, new Costs(waiting, late, budget)).everyStateHasAPlan()) {
                return new ExpediteModel("random", DAILY, new Costs(waiting, late, budget), due, activities);
            }
        }
    }

    private static Distribution weights(Random random, int least, int most) {
        Map<Integer, Integer> weights = new HashMap<>();
        for (int value = least; value <= most; value++) {
            weights.put(value, random.nextInt(3));
        }
        weights.merge(1 + random.nextInt(most), 1, Integer::sum);
        return Distribution.of(weights);
    }
}
