package dev.hasten.analysis.fit;

import static java.util.Objects.requireNonNull;

import dev.hasten.analysis.results.Evidence;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Objections;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.Model;
import dev.hasten.solver.Sample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the durations of a model in which each activity has one distribution, and leaves the rest as it is. An
 * activity's time runs from its first reported start, or else from when it was ready, to its last end, so it includes
 * any rework.
 */
public abstract class DurationFitter implements Fitter {
    private final Model model;
    private final List<Sample> samples;
    private final Set<String> withoutStart = new LinkedHashSet<>();

    protected DurationFitter(Model model) {
        this.model = model;
        samples = Stream.generate(Sample::new).limit(model.network().size()).toList();
    }

    /** An activity's duration in the given model; null if it is not to be estimated. */
    protected abstract @Nullable Distribution given(int activity);

    /** The periods after which an activity of an order ends by itself; below zero if its end must be reported. */
    protected abstract double automatic(int activity, Facts facts);

    /** Whether an activity that has no reported start may be taken to have begun when it was ready. */
    protected abstract boolean beginsWhenReady(int activity, Facts facts);

    /** The duration to record for so many periods of work. They are {@code cutShort} if the work is still running. */
    protected abstract double counted(double periods, boolean cutShort);

    /** Whether an activity that was skipped counts as having taken no time. Otherwise it is left out. */
    protected abstract boolean countsSkips();

    /** An estimate in the form that the kind takes, and with few enough values to be read. */
    protected abstract Distribution suited(Distribution estimate);

    /** The model with other durations, by the activities' ids. */
    protected abstract Model lasting(Map<String, Distribution> durations);

    /** What else a reader should know of the result. */
    protected abstract List<String> notes();

    @Override
    public final Model model() {
        return model;
    }

    @Override
    public final @Nullable String objection(Event event) {
        return Objections.toPlainNetwork(model, event);
    }

    @Override
    public final boolean isFinished(Facts facts, long time) {
        return facts.cancelled() != Fact.NEVER || track(facts, time).finished() != Fact.NEVER;
    }

    private Tracking track(Facts facts, long time) {
        return new Tracking(model, activity -> automatic(activity, facts), LongUnaryOperator.identity(), facts, time);
    }

    @Override
    public final void add(Facts facts, List<Fact> events, long end) {
        Tracking tracking = track(facts, end);
        Map<String, Long> starts = new HashMap<>();
        events.stream()
                .filter(fact -> fact.type() == EventType.STARTED)
                .forEach(fact -> starts.putIfAbsent(requireNonNull(fact.event().activity()), fact.time()));
        for (int activity = 0; activity < samples.size(); activity++) {
            if (given(activity) != null && automatic(activity, facts) < 0) {
                add(
                        activity,
                        tracking,
                        facts,
                        starts.getOrDefault(model.network().id(activity), Fact.NEVER),
                        end);
            }
        }
    }

    private void add(int activity, Tracking tracking, Facts facts, long started, long end) {
        Reports reports = tracking.reports(activity);
        boolean running = reports.completed() == Fact.NEVER;
        if (running && reports.skipped() != Fact.NEVER) {
            if (countsSkips()) {
                samples.get(activity).add(0, false, 1);
            }
            return;
        }
        boolean assumesStart =
                started == Fact.NEVER && tracking.isReadyKnown(activity) && beginsWhenReady(activity, facts);
        long from = assumesStart ? tracking.ready(activity) : started;
        long until = running ? end : reports.completed();
        if (from == Fact.NEVER || until < from || (running && tracking.finish(activity) != Fact.NEVER)) {
            return;
        }
        if (assumesStart && !running) {
            withoutStart.add(model.network().id(activity));
        }
        add(activity, from, until, running);
    }

    /** Learns from an order of an export, whose steps are the model's activities. */
    public final void add(PastOrder order) {
        order.legs().forEach((activity, leg) -> add(activity, leg.ready(), leg.until(), leg.running()));
    }

    private void add(int activity, long from, long until, boolean running) {
        if (!running || until > from) {
            samples.get(activity).add(counted(model.timing().periods(from, until), running), running, 1);
        }
    }

    /** The new durations by id. An activity of which nothing was seen has none. */
    public final Map<String, Distribution> durations() {
        Map<String, Distribution> durations = new LinkedHashMap<>();
        for (int activity = 0; activity < samples.size(); activity++) {
            Distribution given = given(activity);
            Sample sample = samples.get(activity);
            if (given != null && sample.seen() + sample.censored() > 0) {
                durations.put(
                        model.network().id(activity),
                        suited(sample.estimateDuration(given)).rounded());
            }
        }
        return durations;
    }

    @Override
    public final Fitted result() {
        Model fitted = lasting(durations());
        List<Evidence> evidence = IntStream.range(0, samples.size())
                .filter(activity -> given(activity) != null)
                .mapToObj(activity -> Evidence.of(
                        model.network().id(activity),
                        "duration",
                        samples.get(activity),
                        model.meanPeriods(activity),
                        fitted.meanPeriods(activity)))
                .toList();
        List<String> notes = new ArrayList<>(notes());
        if (!withoutStart.isEmpty()) {
            notes.add("Where no start was reported, as for "
                    + Spelling.quote(withoutStart.iterator().next())
                    + ", work counts from when it was ready, with any time that it stood idle.");
        }
        return new Fitted(fitted, evidence, notes);
    }
}
