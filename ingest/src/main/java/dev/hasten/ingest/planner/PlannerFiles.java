package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.table.Workbook;
import dev.hasten.ingest.text.Source;
import dev.hasten.ingest.text.TextBytes;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Network;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads a planner's file of any known format, told by its content. Every fault is a {@link BadFileException}. */
public final class PlannerFiles {
    private static final String COMPOUND_FILE = "\u00D0\u00CF\u0011\u00E0";
    private static final int MOST_TEXT = 300;

    private PlannerFiles() {}

    /**
     * What the file leaves unsaid.
     *
     * @param name of the model; null for the file's
     * @param hoursPerDay for a task table's durations in hours
     * @param asOf the time of recorded progress that has no date
     */
    public record Options(ReadOptions reading, @Nullable String name, double hoursPerDay, Instant asOf) {}

    /** Reads and converts a file. */
    public static Project read(Path file, Options options) {
        Schedule schedule = Source.read(file, (source, name) -> read(source, name, options));
        String name = requireNonNullElse(options.name(), Source.stem(schedule.source));
        tidy(schedule);
        Conversion conversion = new Conversion(schedule);
        List<Project.Step> steps = conversion.steps();
        if (steps.isEmpty()) {
            throw new BadFileException(schedule.source, "The file has no tasks. Check that it is the right one.");
        }
        if (schedule.calendar != null && options.reading().zone() == null) {
            schedule.notes.add(0, "The calendar's zone is assumed to be UTC. Give yours with --zone.");
        }
        Timing timing = Timing.of(Duration.ofDays(1)).with(schedule.calendar);
        OptionalInt due = schedule.due;
        if (schedule.start != null && schedule.deadline != null && schedule.deadline.isAfter(schedule.start)) {
            due = OptionalInt.of((int) Math.ceil(timing.periods(
                    schedule.start.atZone(schedule.zone).toInstant().toEpochMilli(),
                    schedule.deadline.atZone(schedule.zone).toInstant().toEpochMilli())));
        }
        double path = new Network(
                        steps.stream().map(Project.Step::id).toList(),
                        steps.stream().map(Project.Step::after).toList())
                .longestPath(step -> steps.get(step).days());
        return new Project(
                name,
                timing,
                steps,
                schedule.resources,
                due.orElse((int) Math.ceil(path - 1e-9)),
                due.isEmpty(),
                schedule.lateCost,
                conversion.counts(),
                schedule.notes,
                () -> RecordedProgress.of(schedule, timing, name, options.asOf()));
    }

    private static Schedule read(Source source, String name, Options options) throws IOException {
        ReadOptions reading = options.reading();
        Schedule schedule = new Schedule(name, requireNonNullElse(reading.zone(), ZoneId.of("UTC")));
        String head = source.head();
        String text = head.replaceFirst("^" + TextBytes.MARK + "\\s*", "");
        if (head.startsWith(COMPOUND_FILE)) {
            MsProject.readBinary(source, schedule);
        } else if (TextBytes.isXml(head)) {
            readXml(source, schedule);
        } else if (text.startsWith("ERMHDR")) {
            new PrimaveraXer(schedule).read(source, reading);
        } else if (!Workbook.isZip(head)
                && (text.contains("PRECEDENCE RELATIONS") || text.matches("\\d[\\d\\s]*+\\x1A?"))) {
            try (Reader in = source.text(source.charset(name, reading))) {
                ResearchFormats.read(IOUtils.toString(in), schedule);
            }
        } else {
            new TaskTable(schedule, options.hoursPerDay()).read(source, reading);
        }
        return schedule;
    }

    private static void readXml(Source source, Schedule schedule) throws IOException {
        Xml root = Xml.read(source, schedule.source);
        switch (root.name()) {
            case "APIBusinessObjects", "BusinessObjects" -> PrimaveraXml.read(root, schedule);
            case "Project" -> MsProject.readXml(source, root, schedule);
            case "project" -> GanttProject.read(root, schedule);
            default ->
                throw new BadFileException(
                        schedule.source,
                        "This XML starts with " + Spelling.quote(root.name())
                                + ", so it is not from Primavera, MS Project or GanttProject."
                                + " Export it as one of theirs, or as CSV.");
        }
    }

    private static void tidy(Schedule schedule) {
        Map<String, List<String>> leftOut = new LinkedHashMap<>();
        for (Task task : schedule.tasks.values()) {
            if (!(task.days >= 0 && task.days <= Activity.MAX_LENGTH)) {
                throw new BadFileException(
                        task.place,
                        Spelling.quote(task.id) + " must take from 0 to 1,000,000 days. Correct its duration.");
            }
            task.name = StringUtils.abbreviate(task.name.replace('\uFFFD', '?'), MOST_TEXT);
            task.id = StringUtils.abbreviate(task.id.replace('\uFFFD', '?'), MOST_TEXT);
            task.days = Math.rint(task.days * 1e9) / 1e9;
            if (task.leftOut != null) {
                leftOut.computeIfAbsent(task.leftOut, reason -> new ArrayList<>())
                        .add(task.id);
            }
        }
        schedule.note(
                schedule.tasks.values().stream()
                        .filter(task -> !task.summary
                                && task.percent > 0
                                && task.finished == null
                                && schedule.statusDate == null)
                        .map(task -> task.id)
                        .toList(),
                "The file does not say when this progress was reached, so --events dates it as planned, or else now");
        leftOut.forEach((reason, ids) -> schedule.note(ids, "Left out, as " + reason));
    }
}
