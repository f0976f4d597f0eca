package dev.hasten.solver.expedite;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;

/**
 * Models on random networks, with the efforts and lengths of the study by Bertazzi, Mogre and Trichakis (section 6).
 */
public final class GeneratedModels {
    private GeneratedModels() {}

    /**
     * A model on a network from {@link dev.hasten.solver.RandomNetworks}.
     *
     * @param highVariance whether progress is always at one end of its range, rather than uniform over it
     */
    public static ExpediteModel on(int[][] network, String name, boolean highVariance, Random random) {
        int middle = highVariance ? 0 : 1;
        List<Effort> efforts = List.of(
                new Effort("regular", 10, Distribution.of(Map.of(0, 1, 1, middle, 2, 1))),
                new Effort("expedite", 40, Distribution.of(Map.of(1, 1, 2, middle, 3, 1))),
                Effort.PAUSE);
        List<Activity> activities = new ArrayList<>();
        for (int[] before : network) {
            List<String> after = Arrays.stream(before)
                    .mapToObj(earlier -> activities.get(earlier).id())
                    .toList();
            activities.add(
                    Activity.measured("a" + (activities.size() + 1), after, 1 + random.nextInt(10) / 3, efforts));
        }
        return new ExpediteModel(
                name, Timing.of(Duration.ofDays(1)), new Costs(60, 0, 120), OptionalInt.empty(), activities);
    }
}
