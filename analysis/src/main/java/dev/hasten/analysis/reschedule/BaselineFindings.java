package dev.hasten.analysis.reschedule;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.Findings;
import dev.hasten.analysis.view.KindView;
import dev.hasten.analysis.view.Titles;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.schemas.Durations;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.ReschedulePolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The first baseline.
 *
 * @param baseline activity to its booked start, in periods from the opening, the earliest first
 * @param buffers the periods by which each may outlast its mean duration before it holds up a booked start, through a
 *     link or a resource, or makes the project late
 */
public record BaselineFindings(
        @JsonIgnore ReschedulePolicy policy,
        Map<String, Integer> baseline,
        Map<String, Double> buffers,
        double lateChance)
        implements Findings {

    /** Works out the buffers of a policy's first baseline. */
    public static BaselineFindings of(ReschedulePolicy policy) {
        RescheduleModel model = policy.model();
        List<Integer> booked = policy.opening().booked();
        List<Integer> order = IntStream.range(0, booked.size())
                .filter(activity -> !model.activity(activity).isAutomatic())
                .boxed()
                .sorted(Comparator.comparing(booked::get))
                .toList();
        double[] limits = linkLimits(model, booked);
        Map<Integer, int[]> free = new TreeMap<>();
        order.forEach(
                activity -> free.computeIfAbsent(booked.get(activity), period -> free(model, booked, order, period)));
        Map<String, Integer> baseline = new LinkedHashMap<>();
        Map<String, Double> buffers = new LinkedHashMap<>();
        for (int activity : order) {
            double end = booked.get(activity) + model.meanPeriods(activity);
            double limit = free.entrySet().stream()
                    .filter(at -> at.getKey() > booked.get(activity)
                            && !fitsBeside(model, activity, at.getValue(), at.getKey() < end))
                    .mapToDouble(Map.Entry::getKey)
                    .reduce(limits[activity], Math::min);
            baseline.put(model.network().id(activity), booked.get(activity));
            buffers.put(model.network().id(activity), Figures.round(Math.max(0, limit - end), 4));
        }
        return new BaselineFindings(policy, baseline, buffers, policy.opening().lateChance());
    }

    /** For each activity, the end at which it would hold up a booked start after it, or make the project late. */
    private static double[] linkLimits(RescheduleModel model, List<Integer> booked) {
        double[] limits = new double[booked.size()];
        for (int i = limits.length - 1; i >= 0; i--) {
            int activity = model.network().order()[i];
            limits[activity] = Arrays.stream(model.network().successors(activity))
                    .mapToDouble(next -> model.activity(next).isAutomatic()
                            ? limits[next] - model.meanPeriods(next)
                            : booked.get(next))
                    .reduce(model.terms().due(), Math::min);
        }
        return limits;
    }

    /** The units of each resource that are free in a period, if all take their mean durations. */
    private static int[] free(RescheduleModel model, List<Integer> booked, List<Integer> activities, int period) {
        int[] free = model.free(model.opening());
        activities.stream()
                .filter(activity ->
                        booked.get(activity) <= period && period < booked.get(activity) + model.meanPeriods(activity))
                .forEach(activity -> model.hold(activity, free, 1));
        return free;
    }

    /** Whether an activity fits beside the others, given the free units and whether its own are already taken off. */
    private static boolean fitsBeside(RescheduleModel model, int activity, int[] free, boolean counted) {
        int[] units = free.clone();
        model.hold(activity, units, counted ? -1 : 0);
        return model.fits(activity, units);
    }

    private String title(String id) {
        return Titles.of(policy.model(), policy.model().network().indexOf(id));
    }

    private double mean(String id) {
        return policy.model().meanPeriods(policy.model().network().indexOf(id));
    }

    private double buffer(String id) {
        return requireNonNull(buffers.get(id));
    }

    @Override
    public List<String> inWords() {
        List<String> lines = new ArrayList<>(List.of(
                "Book these starts, in " + KindView.unitOf(policy.model()) + "s from the opening."
                        + " The project is late with a chance of " + Page.percent(lateChance) + ".",
                "  Start  Mean duration  Buffer  Activity"));
        baseline.forEach((id, start) -> lines.add(
                String.format(Locale.ROOT, "  %5d  %13.1f  %6.1f  %s", start, mean(id), buffer(id), title(id))));
        return baseline.isEmpty() ? List.of("Everything passes by itself, so there is nothing to book.") : lines;
    }

    @Override
    public Page page() {
        RescheduleModel model = policy.model();
        List<String> ids = List.copyOf(baseline.keySet());
        Map<String, List<?>> bars = new LinkedHashMap<>();
        bars.put("Booked start", List.copyOf(baseline.values()));
        bars.put(
                "Mean duration",
                ids.stream().map(id -> Figures.round(mean(id), 3)).toList());
        bars.put("Buffer", List.copyOf(buffers.values()));
        return new Page(
                        "Baseline of " + model.name(),
                        "In periods of " + Durations.format(model.timing().period()) + ", and due in period "
                                + model.terms().due())
                .tiles(List.of(
                        new Page.Tile("Expected cost of moves and lateness", Page.number(policy.value(), 2)),
                        new Page.Tile("Late chance", Page.percent(lateChance)),
                        new Page.Tile("Method", policy.methodName())))
                .heading("Booked starts and buffers")
                .text("A buffer is how far an activity may outlast its mean duration before it holds up a"
                        + " booked start, through a link or a resource, or makes the project late.")
                .chart(
                        "Gantt chart of the baseline",
                        new Page.Chart(
                                "gantt",
                                "Periods from the opening",
                                "",
                                ids.stream().map(this::title).toList(),
                                bars,
                                Map.of("Due", model.terms().due())))
                .table(
                        List.of("Activity", ">Start", ">Mean duration", ">Buffer"),
                        baseline.entrySet().stream()
                                .map(booking -> List.of(
                                        title(booking.getKey()),
                                        booking.getValue().toString(),
                                        Page.number(mean(booking.getKey()), 1),
                                        Page.number(buffer(booking.getKey()), 1))));
    }
}
