package dev.hasten.ingest.planner;

import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.Model;
import dev.hasten.solver.Network;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A newer version of a schedule, told as events to an order that follows the model of an older one. Events can carry
 * progress, changed durations and dates, and tasks that are gone. New tasks and changed links need a new model, and are
 * noted.
 */
public final class Update {
    private final Project project;
    private final Model model;
    private final Network network;
    private final double periodsInADay;

    /** For each step that the model has too, its id there. */
    private final Map<String, String> ids = new HashMap<>();

    private final List<Event> events = new ArrayList<>();

    /** Compares a project with a model, and adds to the project's notes. */
    public Update(Project project, Model model) {
        this.project = project;
        this.model = model;
        network = model.network();
        periodsInADay = (double) Duration.ofDays(1).toMillis()
                / (double) model.timing().period().toMillis();
        match();
        List<Event> recorded = project.progress().get();
        recorded.forEach(this::addRecorded);
        Event opening = recorded.get(0);
        Instant now = recorded.get(recorded.size() - 1).time();
        addChanges(opening, now);
        noteWhatNeedsANewModel();
    }

    /** The events, oldest first. */
    public List<Event> events() {
        return List.copyOf(events);
    }

    /** The model's id for each of the project's steps that it has. */
    public Map<String, String> ids() {
        return Map.copyOf(ids);
    }

    /**
     * Matches the project's steps to the model's activities. Ids that are row numbers move when a row is added. So a
     * name that only one activity has is tried first, and the id only for the steps that remain.
     */
    private void match() {
        Map<String, List<String>> byName =
                network.ids().stream().collect(Collectors.groupingBy(id -> model.title(network.indexOf(id))));
        Map<String, Long> ownNames =
                project.steps().stream().collect(Collectors.groupingBy(Project.Step::name, Collectors.counting()));
        for (Project.Step step : project.steps()) {
            List<String> named = byName.getOrDefault(step.name(), List.of());
            if (named.contains(step.id())) {
                ids.put(step.id(), step.id());
            } else if (named.size() == 1 && ownNames.getOrDefault(step.name(), 0L) == 1) {
                ids.put(step.id(), named.get(0));
            }
        }
        Set<String> taken = new HashSet<>(ids.values());
        project.steps().stream()
                .map(Project.Step::id)
                .filter(id -> !ids.containsKey(id) && network.indexOf(id) >= 0 && !taken.contains(id))
                .forEach(id -> ids.put(id, id));
    }

    private void addRecorded(Event event) {
        String id = event.activity();
        if (id == null) {
            events.add(event);
        } else if (ids.containsKey(id)) {
            Event.Builder renamed =
                    Event.of(event.time(), event.order(), event.type()).with("activity", ids.get(id));
            Optional.ofNullable(event.percent()).ifPresent(percent -> renamed.with("percent", percent));
            Optional.ofNullable(event.remaining())
                    .ifPresent(remaining -> renamed.with("remaining", Durations.format(remaining)));
            events.add(renamed.build());
        }
    }

    private void addChanges(Event opening, Instant now) {
        Set<String> told =
                events.stream().map(Event::activity).filter(Objects::nonNull).collect(Collectors.toSet());
        double passed = project.dates() == null ? 0 : project.dates().days(now);
        Function<EventType, Event.Builder> event = type -> Event.of(now, opening.order(), type);
        for (Project.Step step : project.steps()) {
            String id = ids.get(step.id());
            if (id == null || told.contains(id) || !hasChanged(step, id)) {
                continue;
            }
            if (!Conversion.ADDED.matcher(id).matches()) {
                events.add(event.apply(EventType.ESTIMATED)
                        .with("activity", id)
                        .with("remaining", RecordedProgress.remaining(step.days()))
                        .build());
            } else if (id.endsWith(Conversion.EARLIEST)) {
                events.add(event.apply(EventType.ESTIMATED)
                        .with("activity", id)
                        .with("remaining", RecordedProgress.remaining(step.days() - passed))
                        .build());
            }
        }
        skipDeletedTasks(opening.order(), now);
    }

    private void skipDeletedTasks(String order, Instant now) {
        Set<String> kept = Set.copyOf(ids.values());
        List<String> gone = network.ids().stream()
                .filter(id -> !kept.contains(id)
                        && (id.endsWith(Conversion.EARLIEST)
                                || !Conversion.ADDED.matcher(id).matches()))
                .toList();
        gone.forEach(id -> events.add(
                Event.of(now, order, EventType.SKIPPED).with("activity", id).build()));
        note(gone, "These are no longer in the file, and are skipped");
    }

    /** A model in whole periods has rounded its durations, which is no change. */
    private boolean hasChanged(Project.Step step, String id) {
        return Math.abs(step.days() * periodsInADay - model.meanPeriods(network.indexOf(id))) > 0.5;
    }

    private void noteWhatNeedsANewModel() {
        List<String> added = new ArrayList<>();
        List<String> relinked = new ArrayList<>();
        for (Project.Step step : project.steps()) {
            String id = ids.get(step.id());
            if (id == null) {
                added.add(step.id());
            } else if (!linksOf(id).equals(newLinksOf(step))) {
                relinked.add(step.id());
            }
        }
        String remedy = ". To take them in, import the file with -o, and publish that model with --migrate. They are";
        note(relinked, "Some tasks have other links or lags than in the model, which events cannot change" + remedy);
        note(
                added,
                "Some tasks and waits are not in the model, so their work and their progress are left out" + remedy);
    }

    /** A step's links in the newer schedule, under the model's ids. */
    private Set<String> newLinksOf(Project.Step step) {
        return step.after().stream()
                .map(other -> ids.getOrDefault(other, other))
                .collect(Collectors.toSet());
    }

    /** An activity's links in the model, but for a wait for a date that no longer holds. */
    private Set<String> linksOf(String id) {
        return Arrays.stream(network.predecessors(network.indexOf(id)))
                .mapToObj(network::id)
                .filter(other ->
                        !other.endsWith(Conversion.EARLIEST) || ids.containsKey(other) || ids.containsValue(other))
                .collect(Collectors.toSet());
    }

    private void note(List<String> about, String remark) {
        if (!about.isEmpty()) {
            project.notes().add(0, remark + ": " + String.join(", ", about) + ".");
        }
    }
}
