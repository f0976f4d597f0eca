package dev.hasten.cli;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.MeanDates;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.planner.DateCheck;
import dev.hasten.ingest.planner.Project;
import dev.hasten.ingest.planner.StatedDates;
import dev.hasten.ingest.planner.Update;
import dev.hasten.schemas.Event;
import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Compares the dates that an imported model gives, after the file's progress, with those that the file states. */
final class ImportCheck {
    /** Why a new model's date may differ from the file's. */
    private static final String ROUNDED =
            "The file's own links and calendars give its date. The model misses it because it has one"
                    + " calendar, counts leads forward, and in this kind may round to whole periods; see the notes.";

    /** Why an older model's date may differ from that of a newer file. */
    private static final String OUTDATED = "The file's own links and calendars give its date, so the"
            + " model lacks a change to the schedule; see the notes.";

    private ImportCheck() {}

    /** For a model that was just made from the project. */
    static DateCheck of(Project project, Model model, List<Event> events) {
        return of(
                project,
                model,
                events,
                project.steps().stream().collect(Collectors.toMap(Project.Step::id, Project.Step::id)),
                ROUNDED);
    }

    /** For an older model, and the events that bring it up to date. */
    static DateCheck of(Project project, Model model, Update update) {
        return of(project, model, update.events(), update.ids(), OUTDATED);
    }

    /** Compares the dates. {@code ids} gives the model's activity for each of the project's steps. */
    private static DateCheck of(
            Project project, Model model, List<Event> events, Map<String, String> ids, String cause) {
        StatedDates stated = requireNonNull(project.dates());
        Timing timing = model.timing();
        double perDay = periodsInADay(model);

        // The file counts in shifts, such as 08:00 to 16:00, and the model in whole days. Each shift is stretched
        // over its day, so that a task which ends with the shift ends with the model's day.
        long opened = timing.real(timing.working(stated.opening().toEpochMilli()));
        ToLongFunction<Instant> modelTime = time -> timing.after(opened, Math.max(0, stated.days(time)) * perDay);
        Facts facts = Facts.of(
                events.stream()
                        .map(event -> new Fact(event, modelTime.applyAsLong(event.time())))
                        .sorted(Fact.ORDER)
                        .toList(),
                List.of());

        Set<String> waits = project.steps().stream()
                .filter(Project.Step::isWait)
                .map(step -> ids.getOrDefault(step.id(), ""))
                .collect(Collectors.toSet());
        double leastPeriods = Models.countsWholePeriods(model.kind()) ? 1 : 0;
        MeanDates dates = new MeanDates(
                model,
                activity -> model.meanPeriods(activity) == 0 ? 0 : Math.max(leastPeriods, model.meanPeriods(activity)),
                activity -> waits.contains(model.network().id(activity)),
                facts,
                stated.dataDate().map(modelTime::applyAsLong).orElse(opened));

        Map<String, StatedDates.Span> spans = new HashMap<>();
        ids.forEach((step, id) -> {
            int activity = model.network().indexOf(id);
            spans.put(
                    step,
                    new StatedDates.Span(
                            timing.periods(opened, dates.start(activity)) / perDay,
                            timing.periods(opened, dates.finish(activity)) / perDay));
        });
        return stated.compare(spans, cause);
    }

    static double periodsInADay(Model model) {
        return (double) Duration.ofDays(1).toMillis()
                / (double) model.timing().period().toMillis();
    }
}
