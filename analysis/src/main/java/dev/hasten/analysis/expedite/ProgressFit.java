package dev.hasten.analysis.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.controller.expedite.EffortHistory;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Sample;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Effort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Estimates the units that each effort gains in a period on one measured activity.
 *
 * <p>Only the last reading of each period is used. The time between two such readings gives one observation of its mean
 * gain, weighted by its length. Progress beyond the activity's length is never seen. So if the work ends exactly on a
 * period's boundary, that period's gain is only known to be at least what was left.
 */
final class ProgressFit {
    private static final double SHORTEST_STRETCH = 0.5;

    private final Activity activity;
    private final Timing timing;
    private final Map<EffortStage, Sample> samples = new HashMap<>();

    /** An effort, with the units done from which one of its progress distributions applies. */
    private record EffortStage(String effort, int from) {}

    ProgressFit(Activity activity, Timing timing) {
        this.activity = activity;
        this.timing = timing;
    }

    /** Takes one order's readings, oldest first. */
    void add(long opened, long start, Reports reports, List<Fact> readings, EffortHistory efforts) {
        long from = start;
        // It is not known from how many units a rework starts. Its first reading therefore only sets the level.
        boolean startKnown = reports.reworked() == Fact.NEVER;
        int done = 0;
        int reached = 0;
        for (int i = 0; i < readings.size() && done < activity.length(); i++) {
            long time = readings.get(i).time();
            reached = time > reports.reworked()
                    ? Math.max(reached, readings.get(i).share().unitsOf(activity.length()))
                    : 0;
            boolean ends = reached == activity.length();
            boolean lastOfPeriod = i + 1 == readings.size()
                    || Math.ceil(timing.periods(opened, readings.get(i + 1).time()))
                            > Math.ceil(timing.periods(opened, time));
            if (time <= start) {
                done = reached;
            } else if (ends || (lastOfPeriod && timing.periods(from, time) >= SHORTEST_STRETCH)) {
                Map<Effort, Double> worked = efforts.periodsUnder(from, time, done);
                if (startKnown && worked.size() == 1) {
                    Map.Entry<Effort, Double> only =
                            worked.entrySet().iterator().next();
                    boolean cutShort = ends && only.getValue() <= 1 && timing.periods(opened, time) % 1 == 0;
                    observe(only.getKey(), done, reached - done, only.getValue(), cutShort);
                }
                startKnown = true;
                from = time;
                done = reached;
            }
        }
    }

    private void observe(Effort effort, int done, int gain, double periods, boolean cutShort) {
        Sample sample = samples.computeIfAbsent(
                new EffortStage(
                        effort.name(), requireNonNull(effort.progressFrom().floorKey(done))),
                step -> new Sample());
        sample.add(cutShort ? gain - 0.5 : Math.min(activity.length(), gain / periods), cutShort, periods);
    }

    Activity result(List<Fitter.Evidence> evidence) {
        List<Effort> efforts = new ArrayList<>();
        for (Effort effort : activity.efforts()) {
            NavigableMap<Integer, Distribution> progress = new TreeMap<>(effort.progressFrom());
            effort.progressFrom().forEach((from, prior) -> {
                if (prior.max() > 0) {
                    Sample sample = samples.getOrDefault(new EffortStage(effort.name(), from), new Sample());
                    Distribution estimate = sample.estimate(prior);
                    Distribution fitted =
                            estimate.equals(prior) ? prior : estimate.whole().rounded();
                    progress.put(from, fitted);
                    evidence.add(Fitter.Evidence.of(
                            activity.id(),
                            "progress at " + effort.name() + (from > 0 ? " from " + from : ""),
                            sample,
                            prior.mean(),
                            fitted.mean()));
                }
            });
            efforts.add(new Effort(effort.name(), effort.cost(), progress, effort.uses()));
        }
        return activity.with(efforts);
    }
}
