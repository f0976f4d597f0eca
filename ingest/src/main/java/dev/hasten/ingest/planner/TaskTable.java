package dev.hasten.ingest.planner;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.table.Table;
import dev.hasten.ingest.text.Source;
import dev.hasten.schemas.Spelling;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/** Reads a task table, from CSV or xlsx. */
final class TaskTable {
    private static final String NO = "no|false|0|nein|non";
    private static final String DONE = "done|closed|resolved|completed?|finished|tkcomplete|erledigt|terminée?";
    private static final String UNDER_WAY = "inprogress|inreview|started|doing|tkactive";
    private static final String DROPPED = "cancell?ed|won'?tdo|rejected|inactive";

    private final Schedule schedule;
    private final TaskCells cells;
    private final TaskRows tasks;

    private TaskTable(Schedule schedule, TaskCells cells, TaskRows tasks) {
        this.schedule = schedule;
        this.cells = cells;
        this.tasks = tasks;
    }

    static void read(Source source, ReadOptions options, Schedule schedule, double hoursPerDay) throws IOException {
        TaskSheets sheets = TaskSheets.read(source, options, schedule);
        if (sheets.tasks().isEmpty()) {
            return;
        }
        TaskCells cells = new TaskCells(sheets.tasks(), options.dialect(), schedule, hoursPerDay);
        TaskTable table = new TaskTable(schedule, cells, new TaskRows(sheets.tasks(), schedule, cells));
        table.readTasks();
        TableLinks.read(schedule, table.tasks, cells, sheets.links());
        table.noteColumns(sheets.tasks().get(0));
        if (schedule.work().allMatch(task -> task.percent <= 1)
                && schedule.work().anyMatch(task -> task.percent % 1 > 0)) {
            options.warnings()
                    .accept(schedule.source
                            + ": no task is over 1% done. If 0.5 means half, format the column as a percentage.");
        }
    }

    private void readTasks() {
        tasks.rows.forEach(this::readState);
        Map<Task, Table.Row> work = new LinkedHashMap<>(tasks.rows);
        work.keySet().removeIf(task -> task.summary || task.leftOut != null);
        work.forEach(this::readDates);
        Set<Task> untimed = new HashSet<>();
        work.forEach((task, row) -> {
            if (!readDuration(task, row)) {
                untimed.add(task);
            }
        });
        TableCalendar.set(schedule, cells.hoursPerDay);
        work.forEach((task, row) -> {
            if (untimed.contains(task)) {
                durationFromDates(task, row);
            }
            schedule.start = ObjectUtils.min(schedule.start, task.statedStart);
        });
        work.forEach(this::place);
        schedule.recordsProgress = Stream.of("percent", "status", "remaining", "actualStart", "actualFinish")
                        .anyMatch(tasks.rows.values().iterator().next().grid().fields()::contains)
                || schedule.work().anyMatch(Task::hasBegun);
    }

    private void noteColumns(Table.Row row) {
        List<String> unused = IntStream.range(0, row.header().size())
                .filter(column -> row.grid().fields().get(column).isEmpty()
                        && !row.header().get(column).isBlank())
                .mapToObj(column -> row.header().get(column).strip())
                .distinct()
                .sorted()
                .toList();
        schedule.note(unused, "These columns are not read; --column FIELD=HEADER maps one");
        if (schedule.links.isEmpty()
                && !row.grid().fields().contains("predecessors")
                && !row.grid().fields().contains("successors")) {
            schedule.notes.add("The table has no column `predecessors`, so no task waits for another.");
        }
    }

    private static boolean says(Table.Row row, String field, String words) {
        return Table.plain(TaskCells.text(row, field)).matches(words);
    }

    private void readState(Task task, Table.Row row) {
        if (says(row, "active", NO) || says(row, "status", DROPPED)) {
            task.leftOut = "they are inactive";
        } else if (says(row, "type", "levelofeffort|wbssummary|ttloe|ttwbs")) {
            task.leftOut = Primavera.ONLY_SPANS;
        }
        task.cost = cells.number(row, "cost").orElse(0.0);
        task.expediteCost = cells.number(row, "expediteCost").orElse(Double.NaN);
        task.percent = cells.number(row, "percent").orElse(0.0);
        task.active = says(row, "status", UNDER_WAY);
        if (task.active) {
            task.percent = Math.min(99, task.percent);
        } else if (task.percent == 0 && says(row, "status", DONE)) {
            task.percent = 100;
        }
    }

    private void readDates(Task task, Table.Row row) {
        task.statedStart = cells.time(row, "start");
        task.statedFinish = optionalEnd(task, row, "finish");
        task.deadline = optionalEnd(task, row, "due");
        task.started = TaskCells.isActual(row, "start") ? task.statedStart : cells.time(row, "actualStart");
        task.finished = TaskCells.isActual(row, "finish") ? task.statedFinish : cells.end(row, "actualFinish");
        // GanttProject ends a milestone on the day before it.
        if (isReversed(task.statedStart, task.statedFinish) && row.fields().containsKey("duration")) {
            task.statedFinish = null;
        }
        if (isReversed(task.started, task.finished) || isReversed(task.statedStart, task.statedFinish)) {
            throw new BadFileException(
                    task.place,
                    Spelling.quote(task.id) + " finishes before it starts. Correct the dates, or give --date-order.");
        }
    }

    private static boolean isReversed(@Nullable LocalDateTime start, @Nullable LocalDateTime finish) {
        return start != null && finish != null && finish.toLocalDate().isBefore(start.toLocalDate());
    }

    /** Reads a finish or a due date. If the task has a duration, an unreadable date is only left out, with a remark. */
    private @Nullable LocalDateTime optionalEnd(Task task, Table.Row row, String field) {
        try {
            return cells.end(row, field);
        } catch (BadFileException e) {
            if (!row.fields().containsKey("duration") && !row.fields().containsKey("likely")) {
                throw e;
            }
            schedule.remark(
                    task.id, "The " + field + " dates of these cannot be read, or need --date-order, and are left out");
            return null;
        }
    }

    /** Reads a task's hours, and returns false if the row gives none and is no milestone. */
    private boolean readDuration(Task task, Table.Row row) {
        Predicate<String> given = field -> !TaskCells.text(row, field).isEmpty();
        if (given.test("remaining") && (task.hasBegun() || hours(task, row, "remaining") > 0)) {
            task.remainingHours = hours(task, row, "remaining");
        }
        List<Double> points = Stream.of("min", given.test("likely") ? "likely" : "duration", "max")
                .filter(given)
                .map(field -> hours(task, row, field))
                .toList();
        if (points.size() == 3 && points.get(0) <= points.get(1) && points.get(1) <= points.get(2)) {
            task.hours = (points.get(0) + 4 * points.get(1) + points.get(2)) / 6;
            task.estimate = points.get(2) > 0 ? points : List.of();
        } else if (given.test("min") || given.test("max")) {
            throw new BadFileException(
                    task.place,
                    Spelling.quote(task.id) + " needs all three points, with min ≤ likely ≤ max."
                            + " Correct them, or give only a duration.");
        } else if (!points.isEmpty()) {
            task.hours = points.get(0);
        } else if (task.remainingHours > 0 && !task.hasBegun()) {
            task.hours = task.remainingHours;
        } else {
            return says(row, "milestone", "yes|true|1") || says(row, "type", ".*mile(stone)?");
        }
        return true;
    }

    private double hours(Task task, Table.Row row, String field) {
        TaskCells.Length length = cells.length(row, TaskCells.text(row, field), TaskCells.unit(row, field));
        if (length.unit() == TaskCells.Unit.PERCENT || length.amount() < 0) {
            throw new BadFileException(
                    task.place,
                    "The " + field + " of " + Spelling.quote(task.id)
                            + " must be a length of time from zero up, such as `5`, `4h` or `2w`.");
        }
        if (length.unit() == TaskCells.Unit.ELAPSED_HOURS) {
            task.calendar = schedule.elapsed();
        }
        return length.amount();
    }

    /** Without a duration, a due date is the finish, and one date alone is a day's work. */
    private void durationFromDates(Task task, Table.Row row) {
        if (task.statedFinish == null) {
            task.statedFinish = task.deadline;
            task.deadline = null;
        }
        LocalDateTime start = ObjectUtils.firstNonNull(task.statedStart, task.started);
        LocalDateTime finish = ObjectUtils.firstNonNull(task.statedFinish, task.finished);
        if (start != null && finish != null) {
            double hours = schedule.orUsual(null).hoursBetween(start, finish);
            task.hours = hours > 0 || !start.isBefore(finish) ? hours : cells.hoursPerDay;
            return;
        }
        if (finish == null && !TaskRows.isExtract(row)) {
            throw new BadFileException(
                    task.place,
                    Spelling.quote(task.id)
                            + " has no duration. Give one, or a start and a finish; 0 makes it a milestone.");
        }
        task.hours = cells.hoursPerDay;
        if (start == null && finish != null) {
            task.statedStart = finish.toLocalDate().atStartOfDay();
        }
        schedule.remark(task.id, "These have no duration and no two dates, so each is assumed to take a day");
    }

    private void place(Task task, Table.Row row) {
        if (task.calendar != null && schedule.start == null) {
            convertElapsedTime(task);
        }
        if (task.hours == 0 && task.statedStart == null && task.statedFinish != null) {
            task.statedStart = task.statedFinish;
        }
        if (task.hours == 0 && task.started != null && task.statedFinish == null && !task.active) {
            task.percent = 100;
        }
        task.placedBecause = "a table does not show all that holds a task back";
        // A finish is the planner's forecast only if the start beside it has been kept up too.
        boolean current = task.started == null
                || task.statedStart == null
                || task.started.toLocalDate().equals(task.statedStart.toLocalDate());
        task.expectedFinish = current ? task.statedFinish : null;
        task.retainsLogic = task.statedFinish == null || !current || (task.isDone() && isFromPrimavera(row));
        if (isFromPrimavera(row)
                && task.estimate.isEmpty()
                && task.spanStatedDates(schedule.orUsual(task.calendar), cells.hoursPerDay)) {
            schedule.remark(
                    task.id,
                    "The durations of these do not fit their dates, as on another"
                            + " calendar, so they take the time between those");
        }
        constrain(task, row);
    }

    /** Turns a task's elapsed hours into the working hours that they have on average, for a table without dates. */
    private void convertElapsedTime(Task task) {
        double share = task.hours == 0 ? 1 : TableCalendar.onAverage(task.hours, task.id, schedule) / task.hours;
        task.hours *= share;
        task.remainingHours *= share;
        task.estimate = task.estimate.stream().map(hours -> hours * share).toList();
        task.calendar = null;
    }

    /** Primavera works its dates out, so they can be trusted where the export lacks a task's calendar. */
    private static boolean isFromPrimavera(Table.Row row) {
        String id = TaskColumns.plain(row.grid().at(row.header(), "id"));
        String duration = TaskColumns.plain(row.grid().at(row.header(), "duration"));
        return id.equals("taskcode") || (id.equals("activityid") && duration.startsWith("originalduration"));
    }

    private void constrain(Task task, Table.Row row) {
        String constraint = TaskCells.text(row, "constraint");
        LocalDateTime date =
                Constraint.named(constraint).filter(Constraint::isOnFinish).isPresent()
                        ? cells.end(row, "constraintDate")
                        : cells.time(row, "constraintDate");
        if (says(row, "mode", "manu.*") && task.statedStart != null) {
            task.constrain(Constraint.START_ON, task.statedStart, schedule.orUsual(task.calendar), true);
            task.deadline = null;
        } else if (date != null && schedule.start != null) {
            Constraint.named(constraint)
                    .ifPresent(type -> task.constrain(
                            type, date, schedule.orUsual(task.calendar), Constraint.isMandatory(constraint)));
        }
    }
}
