package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.table.Workbook;
import dev.hasten.ingest.text.Source;
import dev.hasten.ingest.text.TextBytes;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Sequencing;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Reads a planner's file of any known format, told by its content. Every fault is a {@link BadFileException}. */
public final class PlannerFiles {
    /** The first bytes of Microsoft's compound files, which MPP files are. */
    private static final String COMPOUND_FILE = "\u00D0\u00CF\u0011\u00E0";

    private PlannerFiles() {}

    /**
     * What an import needs to know, and the file may not say.
     *
     * @param name of the model; null for the file's
     * @param hoursPerDay for a task table's durations in hours
     * @param asOf the time of recorded progress that has no date
     * @param dataDate the time up to which the file records progress, in place of any that it states
     */
    public record Options(
            ReadOptions reading,
            @Nullable String name,
            double hoursPerDay,
            Instant asOf,
            @Nullable Instant dataDate) {
        /** With the file's own data date. */
        public Options(ReadOptions reading, @Nullable String name, double hoursPerDay, Instant asOf) {
            this(reading, name, hoursPerDay, asOf, null);
        }
    }

    /** Reads and converts a file. */
    public static Project read(Path file, Options options) {
        Schedule schedule = Source.read(file, (source, name) -> read(source, name, options));
        String name = requireNonNullElse(options.name(), Source.stem(schedule.source));
        if (options.dataDate() != null) {
            schedule.statusDate = LocalDateTime.ofInstant(options.dataDate(), schedule.zone);
        }
        if (schedule.calendar != null && options.reading().zone() == null) {
            schedule.notes.add(0, "The calendar's zone is assumed to be UTC. Give yours with --zone.");
        }
        LocalDateTime now = LocalDateTime.ofInstant(options.asOf(), schedule.zone);
        DayScale scale = new DayScale(schedule, Preparation.prepare(schedule, now));
        LinkGraph graph = new LinkGraph(schedule);
        if (schedule.work().allMatch(task -> task.external)) {
            throw new BadFileException(schedule.source, "The file has no tasks. Check that it is the right one.");
        }
        EarlyDates dates = new EarlyDates(schedule, graph, scale, now);
        Preparation.settleDeadline(schedule, dates, scale);
        Conversion conversion = new Conversion(graph, dates, scale);
        noteCalendars(schedule, scale);
        schedule.noteRemarks();
        Project.Counts counts = LinkNotes.write(schedule, graph, conversion.added());

        List<Project.Step> steps = conversion.steps();
        OptionalInt due = schedule.deadline == null
                ? schedule.due
                : OptionalInt.of((int) Math.max(0, Math.ceil(scale.of(schedule.deadline) - DayScale.TINY)));
        Instant opening = scale.instant(scale.opening);
        Instant opened = schedule.start == null && options.asOf().isBefore(opening) ? options.asOf() : opening;
        Instant dueTime = schedule.deadline == null ? null : dueTime(scale, schedule.deadline, due.orElseThrow());
        return new Project(
                name,
                scale.timing.sequenced(new Sequencing(!schedule.recordsProgress, Map.of())),
                steps,
                schedule.resources,
                due.orElseGet(() -> (int) Math.ceil(criticalPath(steps) - DayScale.TINY)),
                due.isEmpty(),
                schedule.lateCost,
                counts,
                schedule.notes,
                () -> RecordedProgress.of(schedule, dates, scale, name, opened, dueTime),
                new StatedDates(schedule, dates, scale, conversion));
    }

    private static double criticalPath(List<Project.Step> steps) {
        return Project.Step.network(steps).longestPath(step -> steps.get(step).days());
    }

    /** The model's days last until midnight, so a deadline at the end of a shift leaves it all of that day. */
    private static Instant dueTime(DayScale scale, LocalDateTime deadline, int days) {
        long opened = scale.instant(scale.opening).toEpochMilli();
        Instant stated = scale.instant(deadline);
        return scale.timing.wholePeriods(opened, stated.toEpochMilli()) >= days
                ? stated
                : Instant.ofEpochMilli(scale.timing.after(opened, days));
    }

    private static void noteCalendars(Schedule schedule, DayScale scale) {
        String main = scale.shifts.name().isEmpty() ? "" : ", " + scale.shifts.name() + ",";
        schedule.work()
                .filter(task ->
                        task.hours > 0 && !schedule.orUsual(task.calendar).equals(scale.shifts))
                .forEach(task -> schedule.remark(
                        task.id,
                        "These have another calendar, or take elapsed time. Each takes the days of the model's calendar"
                                + main + " that it spans as scheduled, even if it moves"));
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
            TaskTable.read(source, reading, schedule, options.hoursPerDay());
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
}
