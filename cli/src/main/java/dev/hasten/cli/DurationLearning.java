package dev.hasten.cli;

import static java.util.Objects.requireNonNull;

import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.fit.DurationFitter;
import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.Learner;
import dev.hasten.analysis.fit.PastOrder;
import dev.hasten.controller.tracking.Fact;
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
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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

    /** A period is short enough once a typical order takes so many. */
    private static final int LEAST_PERIODS = 8;

    /** Without due dates, an order is taken to be due within the time that this share of orders took. */
    private static final double ASSUMED_ON_TIME = 0.8;

    @Override
    public Learnt learn(String name, Map<String, String> steps, List<PastOrder> orders) {
        List<String> ids = List.copyOf(steps.keySet());
        boolean keeps = earlier != null && ids.equals(ids(earlier));
        Item outline = keeps ? requireNonNull(earlier) : Documents.parse(outline(name, steps, orders), name + ".yaml");
        Model unlearnt = Models.parse(FittedText.of(outline, typical(outline, orders), Map.of()), outline.source());
        DurationFitter fitter =
                (DurationFitter) Analyses.fitter(unlearnt, new Fitter.Shared()).orElseThrow();
        orders.forEach(fitter::add);
        Fitter.Fitted fitted = fitter.result();
        List<String> assumptions = new ArrayList<>(List.of("Every order has the same durations, whatever its labels."));
        if (keeps) {
            assumptions.add("All but the durations is kept from the earlier model.");
        } else if (!assumed.isEmpty()) {
            assumptions.add("A history has no costs, so the model assumes `" + String.join("` and `", assumed)
                    + "`. Put in your own, and your `currency`.");
        }
        return new Learnt(fitted, FittedText.of(outline, fitter.durations(), FitCommand.remarks(fitted)), assumptions);
    }

    /** Every review of these kinds simulates. */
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
        lines.add("due: " + due(orders, timing));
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

    /** The median of each step that has a duration, in whole periods. It counts as one more observation. */
    private static Map<String, Distribution> typical(Item outline, List<PastOrder> orders) {
        double period = (double) outline.required("period").duration().toMillis();
        List<Item> steps = outline.required("activities").elements();
        Map<String, Distribution> typical = new HashMap<>();
        IntStream.range(0, steps.size())
                .filter(step -> steps.get(step).optional("duration").isPresent())
                .forEach(step -> {
                    DoubleStream work = orders.stream()
                            .map(order -> order.legs().get(step))
                            .filter(Objects::nonNull)
                            .mapToDouble(PastOrder.Leg::work);
                    typical.put(
                            steps.get(step).required("id").text(),
                            Distribution.of(Math.max(1, Math.rint(quantile(work, 0.5) / period))));
                });
        return typical;
    }

    /** A day, unless the orders are quick and have times of day. */
    private static Duration period(List<PastOrder> orders) {
        double typical = quantile(lengths(orders), 0.5);
        boolean datesOnly = lengths(orders).allMatch(DurationLearning::isWholeDays);
        return PERIODS.stream()
                .filter(period -> datesOnly || (double) period.toMillis() * LEAST_PERIODS <= typical)
                .findFirst()
                .orElse(PERIODS.get(PERIODS.size() - 1));
    }

    /** Give or take the hour by which clocks change. */
    private static boolean isWholeDays(double millis) {
        double hours = millis / (double) Duration.ofHours(1).toMillis();
        double off = Math.abs(Math.IEEEremainder(hours, 24));
        return off == 0 || (off == 1 && hours > 1);
    }

    private static long due(List<PastOrder> orders, Timing timing) {
        double promised = quantile(
                orders.stream()
                        .filter(order -> order.due() != Fact.NEVER)
                        .mapToDouble(order -> timing.periods(order.opened(), order.due())),
                0.5);
        double took = Math.ceil(quantile(lengths(orders), ASSUMED_ON_TIME)
                / (double) timing.period().toMillis());
        return (long) Math.max(1, promised > 0 ? promised : took);
    }

    /** The milliseconds that each ended order took. */
    private static DoubleStream lengths(List<PastOrder> orders) {
        return orders.stream().filter(order -> order.ended() != Fact.NEVER).mapToDouble(order ->
                (double) (order.ended() - order.opened()));
    }

    /** Zero of no values. */
    private static double quantile(DoubleStream values, double share) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? 0 : sorted[(int) (share * sorted.length)];
    }
}
