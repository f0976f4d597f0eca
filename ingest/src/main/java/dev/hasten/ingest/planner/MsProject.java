package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.mpxj.ConstraintType;
import org.mpxj.MPXJException;
import org.mpxj.ProjectCalendar;
import org.mpxj.ProjectFile;
import org.mpxj.ProjectProperties;
import org.mpxj.Relation;
import org.mpxj.mpp.MPPReader;
import org.mpxj.mspdi.MSPDIReader;
import org.mpxj.reader.ProjectReader;

/** Reads MS Project's MPP and XML, with MPXJ. */
final class MsProject {
    private static final int YEARS_OF_HOLIDAYS = 10;

    private final Schedule schedule;
    private final ProjectProperties properties;

    private MsProject(Schedule schedule, ProjectProperties properties) {
        this.schedule = schedule;
        this.properties = properties;
    }

    static void readBinary(Source source, Schedule schedule) throws IOException {
        MPPReader reader = new MPPReader();
        reader.setReadPresentationData(false);
        read(
                reader,
                source,
                schedule,
                "This is not an MPP file that can be read: it may be damaged, locked by a password,"
                        + " or an old Excel workbook. Save it as XML from MS Project, or as xlsx.");
    }

    static void readXml(Source source, Xml root, Schedule schedule) throws IOException {
        read(new MSPDIReader(), source, schedule, "This is not XML as MS Project writes it. Export it again.");
        schedule.unreadLinks =
                Math.max(0, root.all("Tasks", "Task", "PredecessorLink").size() - schedule.links.size());
        if (schedule.unreadLinks > 0) {
            schedule.notes.add("Links left out, as they repeat another or come from a task that is not in the file: "
                    + schedule.unreadLinks + ".");
        }
    }

    private static void read(ProjectReader reader, Source source, Schedule schedule, String complaint)
            throws IOException {
        ProjectFile file;
        try (InputStream in = source.open()) {
            file = requireNonNull(reader.read(in));
        } catch (MPXJException | RuntimeException e) {
            BadFileException bad = new BadFileException(schedule.source, complaint);
            bad.initCause(e);
            throw bad;
        }
        new MsProject(schedule, file.getProjectProperties()).read(file);
    }

    private void read(ProjectFile file) {
        schedule.start = properties.getStartDate();
        schedule.statusDate = properties.getStatusDate();
        ProjectCalendar calendar = file.getDefaultCalendar();
        if (calendar != null) {
            LocalDate first = schedule.start == null ? LocalDate.of(2020, 1, 1) : schedule.start.toLocalDate();
            schedule.setCalendar(
                    Arrays.stream(DayOfWeek.values())
                            .filter(calendar::isWorkingDay)
                            .collect(Collectors.toSet()),
                    first.datesUntil(first.plusYears(YEARS_OF_HOLIDAYS))
                            .collect(Collectors.toMap(date -> date, calendar::isWorkingDate)));
        }
        // Row 0 sums up the project, and a blank row is no task.
        List<org.mpxj.Task> rows = file.getTasks().stream()
                .filter(row -> !row.getNull() && !Objects.equals(row.getUniqueID(), 0) && row.getUniqueID() != null)
                .toList();
        rows.forEach(this::add);
        note(
                rows,
                row -> row.getConstraintType() != null && row.getConstraintType() != ConstraintType.AS_SOON_AS_POSSIBLE,
                "Date constraints are left out, on");
        note(rows, row -> row.getDeadline() != null, "Deadlines are left out, on");
        note(
                rows,
                row -> row.getCalendar() != null && !row.getCalendar().equals(calendar),
                "These have another calendar, and are put under the project's");
        note(
                rows,
                row -> row.getDuration() != null && isElapsed(row.getDuration()),
                "These take elapsed days, which are taken as the working days in them on average");
        note(
                rows,
                row -> row.getExternalTask() || row.getSubprojectFile() != null,
                "These belong to projects outside the file, and are kept with what it says of them");
    }

    private void note(List<org.mpxj.Task> rows, Predicate<org.mpxj.Task> test, String remark) {
        schedule.note(
                rows.stream()
                        .filter(row -> !row.hasChildTasks())
                        .filter(test)
                        .map(row -> String.valueOf(row.getID()))
                        .toList(),
                remark);
    }

    private void add(org.mpxj.Task row) {
        Task task = schedule.add(new Task(
                key(row),
                Objects.toString(row.getID(), ""),
                requireNonNullElse(row.getName(), ""),
                schedule.source + ", task " + row.getID()));
        task.parent = row.getParentTask() == null ? "" : key(row.getParentTask());
        task.summary = row.hasChildTasks();
        task.leftOut = row.getActive() ? null : "they are inactive";
        org.mpxj.Duration duration = row.getDuration();
        task.days = duration == null ? 0 : isElapsed(duration) ? schedule.working(days(duration)) : days(duration);
        task.cost = row.getCost() == null ? 0 : row.getCost().doubleValue();
        task.percent = row.getPercentageComplete() == null
                ? 0
                : row.getPercentageComplete().doubleValue();
        task.plannedStart = row.getStart();
        task.started = row.getActualStart();
        task.finished = row.getActualFinish();
        for (Relation link : row.getPredecessors()) {
            org.mpxj.Duration lag = link.getLag();
            boolean percent = lag.getUnits().name().endsWith("PERCENT");
            schedule.links.add(new Link(
                    key(link.getPredecessorTask()),
                    task.key,
                    link.getType().toString(),
                    percent ? lag.getDuration() : days(lag),
                    percent ? Link.Unit.PERCENT : isElapsed(lag) ? Link.Unit.ELAPSED_DAYS : Link.Unit.WORKING_DAYS));
        }
    }

    private static String key(org.mpxj.Task row) {
        return String.valueOf(row.getUniqueID());
    }

    private static boolean isElapsed(org.mpxj.Duration duration) {
        return duration.getUnits().name().startsWith("ELAPSED");
    }

    private double days(org.mpxj.Duration duration) {
        return duration.convertUnits(
                        isElapsed(duration) ? org.mpxj.TimeUnit.ELAPSED_DAYS : org.mpxj.TimeUnit.DAYS, properties)
                .getDuration();
    }
}
