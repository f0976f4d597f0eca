package dev.hasten.cli;

import static java.util.Objects.requireNonNull;

import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.fit.DurationFitter;
import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.Learner;
import dev.hasten.analysis.fit.PastOrder;
import dev.hasten.analysis.fit.UsualTimes;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.document.Documents;
import dev.hasten.ingest.document.FittedText;
import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.schemas.Durations;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Learns a model that has one duration for each step: it outlines the model as text, and has its kind's {@link
 * DurationFitter} fill the durations in.
 *
 * @param assumed the fields that the kind needs and a history does not give
 * @param earlier a model of this kind that was learnt before. If it has the same steps, it is the outline.
 */
record DurationLearning(
        String kind, List<String> assumed, @Nullable Item earlier) implements Learning {
    private static final List<Duration> PERIODS =
            Stream.of("1d", "6h", "1h", "10m", "1m").map(Durations::parse).toList();

    /** A period is short enough if the median order takes at least this many periods. */
    private static final int LEAST_PERIODS = 8;

    @Override
    public Learnt learn(String name, Map<String, String> steps, List<PastOrder> orders) {
        List<String> ids = List.copyOf(steps.keySet());
        boolean keepsEarlier = earlier != null && ids.equals(ids(earlier));
        Item outline =
                keepsEarlier ? requireNonNull(earlier) : Documents.parse(outline(name, steps, orders), name + ".yaml");
        Model unlearnt = Models.parse(FittedText.of(outline, typical(outline, orders), Map.of()), outline.source());
        DurationFitter fitter =
                (DurationFitter) Analyses.fitter(unlearnt, new Fitter.Shared()).orElseThrow();
        orders.forEach(fitter::add);
        Fitter.Fitted fitted = fitter.result();
        List<String> assumptions = new ArrayList<>(List.of("Every order has the same durations, whatever its labels."));
        if (keepsEarlier) {
            assumptions.add("All but the durations is kept from the earlier model.");
        } else if (!assumed.isEmpty()) {
            assumptions.add("A history has no costs, so the model assumes `" + String.join("` and `", assumed)
                    + "`. Put in your own, and your `currency`.");
        }
        return new Learnt(fitted, FittedText.of(outline, fitter.durations(), FitCommand.remarks(fitted)), assumptions);
    }

    /** Few, since each review of an order of these kinds runs a simulation. */
    @Override
    public int mostTried() {
        return 200;
    }

    private static List<String> ids(Item model) {
        return model.required("activities").elements().stream()
                .map(step -> step.required("id").text())
                .toList();
    }

    private String outline(String name, Map<String, String> steps, List<PastOrder> orders) {
        Timing timing = Timing.of(period(orders));
        List<String> lines = YamlText.header(name, kind, timing);
        lines.add("due: " + UsualTimes.due(orders, timing));
        lines.addAll(assumed);
        if (!assumed.isEmpty()) {
            lines.add("currency: " + YamlText.text(Learner.ASSUMED_UNITS));
        }
        lines.add("activities:");
        List<String> after = List.of();
        for (Map.Entry<String, String> step : steps.entrySet()) {
            lines.add("  - "
                    + YamlText.activity(step.getKey(), step.getValue(), after).add("duration: 1"));
            after = List.of(step.getKey());
        }
        return String.join("\n", lines);
    }

    /** The median of each step that has a duration. The fitter counts it as one more observation. */
    private static Map<String, Distribution> typical(Item outline, List<PastOrder> orders) {
        Duration period = outline.required("period").duration();
        List<Item> steps = outline.required("activities").elements();
        Map<String, Distribution> typical = new HashMap<>();
        for (int step = 0; step < steps.size(); step++) {
            if (steps.get(step).optional("duration").isPresent()) {
                typical.put(steps.get(step).required("id").text(), UsualTimes.ofStep(orders, step, period));
            }
        }
        return typical;
    }

    /** A day, unless the orders are quick and have times of day. */
    private static Duration period(List<PastOrder> orders) {
        double medianMillis = UsualTimes.quantile(UsualTimes.lengths(orders), 0.5);
        boolean datesOnly = UsualTimes.lengths(orders).allMatch(UsualTimes::isWholeDays);
        return PERIODS.stream()
                .filter(period -> datesOnly || (double) period.toMillis() * LEAST_PERIODS <= medianMillis)
                .findFirst()
                .orElse(PERIODS.get(PERIODS.size() - 1));
    }
}
