package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.text.Source;
import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;
import org.mpxj.ConstraintType;
import org.mpxj.MPXJException;
import org.mpxj.ProjectCalendar;
import org.mpxj.ProjectFile;
import org.mpxj.ProjectProperties;
import org.mpxj.Relation;
import org.mpxj.Resource;
import org.mpxj.ResourceAssignment;
import org.mpxj.mpp.MPPReader;
import org.mpxj.mspdi.MSPDIReader;
import org.mpxj.reader.ProjectReader;

/** Reads MS Project's MPP and XML, with MPXJ. */
final class MsProject {

    private final Schedule schedule;
    private final ProjectProperties properties;
    private final IdentityHashMap<ProjectCalendar, Shifts> calendars = new IdentityHashMap<>();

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
        schedule.recordsProgress = true;
        schedule.start = properties.getStartDate();
        schedule.statusDate = properties.getStatusDate();
        schedule.statedFinish = properties.getFinishDate();
        schedule.deadline = isFromFinish() ? properties.getFinishDate() : null;
        schedule.calendar = shifts(file.getDefaultCalendar());
        if (schedule.calendar == null) {
            schedule.calendar = Shifts.daily(Shifts.WEEKDAYS, 8, Map.of());
            schedule.notes.add("The file has no working week, so Monday to Friday is assumed.");
        }
        for (org.mpxj.Task row : file.getTasks()) {
            // Row 0 sums up the project, and a blank row is no task.
            if (Objects.equals(row.getUniqueID(), 0)) {
                schedule.deadline = ObjectUtils.min(schedule.deadline, row.getDeadline());
            } else if (!row.getNull() && row.getUniqueID() != null) {
                add(row);
            }
        }
    }

    private boolean isFromFinish() {
        return properties.getScheduleFrom() == org.mpxj.ScheduleFrom.FINISH;
    }

    /** A calendar's shifts; null if there is no calendar, or it has no working day. */
    private @Nullable Shifts shifts(@Nullable ProjectCalendar calendar) {
        Shifts shifts = calendar == null ? null : calendars.computeIfAbsent(calendar, Shifts::new);
        return shifts == null || shifts.usualHours() == 0 ? null : shifts;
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
        task.external = row.getExternalTask() && !task.summary;
        task.cost = row.getCost() == null ? 0 : row.getCost().doubleValue();
        task.statedStart = row.getStart();
        task.statedFinish = row.getFinish();
        task.deadline = row.getDeadline();
        org.mpxj.Duration duration = row.getDuration();
        task.calendar = duration != null && isElapsed(duration) ? schedule.elapsed() : shifts(row.getCalendar());
        task.hours = duration == null ? 0 : hours(duration);
        if (!task.summary) {
            readProgress(row, task);
            readPlacing(row, task);
        }
        constrain(row, task);
        row.getPredecessors().forEach(link -> schedule.links.add(link(link, task)));
    }

    /** MS Project keeps the finish of work under way up to date, with its splits and whatever it still waits for. */
    private void readProgress(org.mpxj.Task row, Task task) {
        task.percent = row.getPercentageComplete() == null
                ? 0
                : row.getPercentageComplete().doubleValue();
        task.started = row.getActualStart();
        task.finished = row.getActualFinish();
        task.retainsLogic = false;
        if (task.hasBegun() && !task.isDone()) {
            org.mpxj.Duration remaining = row.getRemainingDuration();
            task.remainingHours = remaining == null ? task.hours * (1 - task.percent / 100) : hours(remaining);
            task.expectedFinish = row.getFinish();
            Number physical = row.getPhysicalPercentComplete();
            task.percent = physical != null && physical.doubleValue() > 0
                    ? Math.min(99, physical.doubleValue())
                    : task.percent;
        }
    }

    /** Reads what moves a task's dates, other than its links and its constraint. */
    private void readPlacing(org.mpxj.Task row, Task task) {
        Shifts shifts = schedule.orUsual(task.calendar);
        boolean resourced =
                row.getResourceAssignments().stream().anyMatch(assignment -> assignment.getResource() != null);
        boolean manual = row.getTaskMode() == org.mpxj.TaskMode.MANUALLY_SCHEDULED;
        boolean split = row.getSplits() != null && !row.getSplits().isEmpty();
        boolean inserted = row.getSubprojectFile() != null && !task.external;
        if ((resourced || manual || split || inserted) && task.spanStatedDates(shifts, Shifts.ROUNDING)) {
            schedule.remark(
                    task.id,
                    "These are split, placed by hand or worked on their resources'"
                            + " calendars, so they take the time between their dates in the file");
        }
        if (manual && task.statedStart != null) {
            task.earliestStart = task.statedStart;
            task.latestStart = task.statedStart;
            schedule.remark(
                    task.id,
                    "These are placed by hand. They start no sooner than"
                            + " that, and later if their links come to need it");
        } else if (row.getLevelingDelay() != null && row.getLevelingDelay().getDuration() > 0) {
            task.placedBecause = "resource levelling has delayed them";
        } else if (resourced && hasOwnDaysOff(row, task)) {
            task.placedBecause = "they follow their resources' calendars";
        }
        if (inserted) {
            task.placedBecause = "they stand for inserted projects";
            schedule.remark(task.id, "These stand for inserted projects, whose own tasks are not in the file");
        }
    }

    /** Whether one of a task's resources has a calendar that differs from the task's, or joins it late. */
    private boolean hasOwnDaysOff(org.mpxj.Task row, Task task) {
        return task.statedStart != null
                && row.getResourceAssignments().stream()
                        .anyMatch(assignment -> worksOtherDays(assignment.getResource(), row.getEffectiveCalendar())
                                || joinsLate(assignment));
    }

    private static boolean worksOtherDays(@Nullable Resource resource, @Nullable ProjectCalendar ofTask) {
        ProjectCalendar calendar = resource == null ? null : resource.getCalendar();
        if (calendar == null || calendar.equals(ofTask)) {
            return false;
        }
        return !Objects.equals(calendar.getParent(), ofTask)
                || !calendar.getCalendarExceptions().isEmpty()
                || Arrays.stream(calendar.getCalendarDayTypes())
                        .anyMatch(day -> day != null && day != org.mpxj.DayType.DEFAULT);
    }

    private static boolean joinsLate(ResourceAssignment assignment) {
        return assignment.getDelay() != null && assignment.getDelay().getDuration() > 0;
    }

    private void constrain(org.mpxj.Task row, Task task) {
        ConstraintType type = row.getConstraintType();
        LocalDateTime date = row.getConstraintDate();
        if (type == ConstraintType.AS_LATE_AS_POSSIBLE || isFromFinish()) {
            task.placedBecause = Constraint.AS_LATE;
        }
        if (type != null && date != null && task.latestStart == null) {
            Constraint.named(type.name())
                    .ifPresent(known -> task.constrain(
                            known,
                            date,
                            schedule.orUsual(task.calendar),
                            properties.getHonorConstraints() || Constraint.isMandatory(type.name())));
        }
    }

    /** A lag counts on the successor's calendar. */
    private Link link(Relation link, Task task) {
        org.mpxj.Duration lag = link.getLag();
        org.mpxj.Duration whole = link.getPredecessorTask().getDuration();
        boolean percent = lag.getUnits().name().endsWith("PERCENT");
        double wholeHours = whole == null ? 0 : hours(whole);
        double hours = percent ? lag.getDuration() / 100 * wholeHours : hours(lag);
        Shifts shifts = isElapsed(lag)
                ? schedule.elapsed()
                : shifts(link.getSuccessorTask().getCalendar());
        return new Link(key(link.getPredecessorTask()), task.key, link.getType().toString(), hours, shifts);
    }

    private static String key(org.mpxj.Task row) {
        return String.valueOf(row.getUniqueID());
    }

    private static boolean isElapsed(org.mpxj.Duration duration) {
        return duration.getUnits().name().startsWith("ELAPSED");
    }

    private double hours(org.mpxj.Duration duration) {
        return duration.convertUnits(
                        isElapsed(duration) ? org.mpxj.TimeUnit.ELAPSED_HOURS : org.mpxj.TimeUnit.HOURS, properties)
                .getDuration();
    }
}
