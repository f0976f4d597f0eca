package dev.hasten.ingest.admission;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.solver.Timing;
import dev.hasten.solver.admission.AdmissionModel;
import java.time.Duration;
import java.util.List;

/** Generates the text of random {@code admission} models. */
public final class AdmissionTexts {
    private AdmissionTexts() {}

    /**
     * An admission model with a type for each activity asked for, in families of two, and more demand than it can
     * serve.
     */
    public static String generated(Recipe recipe) {
        int types = recipe.networks().get().length;
        int most = recipe.shop().maxOrders();
        List<String> lines = YamlText.header(recipe.name(), AdmissionModel.KIND, Timing.of(Duration.ofHours(1)));
        lines.addAll(List.of(
                "maxOrders: " + (most > 0 ? most : Math.max(2, Math.min(20, 60 / types))),
                "overtimeCost: 50",
                "families:"));
        for (int type = 0; type < types; type++) {
            if (type % 2 == 0) {
                lines.addAll(
                        List.of("  - id: f" + (type / 2 + 1), "    planBefore: 10", "    planAfter: 5", "    types:"));
            }
            double mean = recipe.highVariance()
                    ? 0.2 + 1.6 * recipe.random().nextInt(2)
                    : 0.6 + 0.1 * recipe.random().nextInt(9);
            lines.add("      - {id: t%s, arrivalRate: %s, mean: %s, holding: %s, payoff: %s, speedup: 0.4}"
                    .formatted(
                            type + 1,
                            YamlText.number(1.5 * recipe.shop().load() / types, 4),
                            YamlText.number(mean),
                            5 + recipe.random().nextInt(11),
                            120 + recipe.random().nextInt(161)));
        }
        return String.join("\n", lines) + "\n";
    }
}
