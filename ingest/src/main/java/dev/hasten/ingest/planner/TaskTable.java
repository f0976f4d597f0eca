package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.table.LocalFormats;
import dev.hasten.ingest.table.Table;
import dev.hasten.ingest.text.Source;
import dev.hasten.schemas.Spelling;
import dev.hasten.schemas.Times;
import java.io.IOException;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/** Reads a task table, from CSV or xlsx. */
final class TaskTable {
    private static final String UNIT =
            "(e?)(d|days?|dys?|h|hrs?|hours?|w|wks?|weeks?|m|mins?|minutes?|mo|mons?|months?)";
    private static final Pattern LENGTH =
            Pattern.compile("(?i)([+-]?)\\s*(\\d[\\d.,]*+)\\s*(?:" + UNIT + "|e?(%))?\\s*\\??");
    private static final Pattern LINK =
            Pattern.compile("(?i)(.+?)[\\s:]*+(FS|SS|FF|SF)?\\s*+([+-]\\s*+\\d[\\d.,]*+\\s*+(?:" + UNIT + "|e?%)?)?");

    /** A comma parts links, unless it is the decimal comma of a lag. */
    private static final Pattern BETWEEN_LINKS =
            Pattern.compile("(?i)[;\\n]|(?<![+-]\\d{1,6}),|,(?!\\d++\\s*+(?:" + UNIT + "\\b|%))");

    private final Schedule schedule;
    private final double hoursPerDay;
    private final TaskColumns columns = new TaskColumns();
    private final List<Table.Row> rows = new ArrayList<>();
    private final Map<String, String> units = new HashMap<>();
    private final List<String> elapsed = new ArrayList<>();
    private LocalFormats formats = new LocalFormats(Dialect.UNKNOWN, null);

    private record Length(double amount, Link.Unit unit) {}

    TaskTable(Schedule schedule, double hoursPerDay) {
        this.schedule = schedule;
        this.hoursPerDay = hoursPerDay;
    }

    void read(Source source, ReadOptions options) throws IOException {
        columns.check(options.dialect());
        Table.read(source, schedule.source, options, columns, rows::add);
        if (rows.isEmpty()) {
            return;
        }
        formats = new LocalFormats(
                options.dialect(),
                survey -> rows.forEach(row -> row.fields().forEach((field, cell) -> {
                    if (field.matches("start|actual.*")) {
                        survey.time(cell);
                    } else if (field.matches("duration|min|likely|max|.*ost|percent")) {
                        survey.number(cell.replaceAll("[^\\d.,]", ""), row.separator());
                    }
                })));
        readHeader(rows.get(0).header(), options.dialect());
        schedule.setCalendar(EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY), Map.of());
        schedule.notes.add("A table has no calendar, so Monday to Friday is assumed, with no holidays.");
        NavigableMap<Double, Task> outline = new TreeMap<>();
        List<Task> tasks = rows.stream().map(row -> add(row, outline)).toList();
        for (int i = 0; i < rows.size(); i++) {
            link(rows.get(i), tasks.get(i));
        }
        for (int i = 0; i < rows.size(); i++) {
            if (!tasks.get(i).summary) {
                readDuration(rows.get(i), tasks.get(i));
            }
        }
        if (tasks.stream().allMatch(task -> task.percent <= 1)
                && tasks.stream().anyMatch(task -> task.percent % 1 > 0)) {
            options.warnings()
                    .accept(schedule.source
                            + ": no task is over 1% done. If 0.5 means half, format the column as a percentage.");
        }
        schedule.note(elapsed, "These take elapsed days, which are taken as the working days in them on average");
    }

    private void readHeader(List<String> header, Dialect dialect) {
        List<String> unused = new ArrayList<>();
        for (String title : header) {
            String field = Table.field(title, columns, dialect);
            unused.addAll(field.isEmpty() && !title.isBlank() ? List.of(title.strip()) : List.of());
            Matcher unit =
                    Pattern.compile("(?i)[(\\[](?:in )?(" + UNIT + ")[)\\]]").matcher(title);
            units.put(field, unit.find() ? unit.group(1) : "d");
        }
        schedule.note(unused, "These columns are not read; --column FIELD=HEADER maps one");
        if (!units.containsKey("predecessors") && !units.containsKey("successors")) {
            schedule.notes.add("The table has no column `predecessors`, so all tasks run side by side.");
        }
    }

    private Task add(Table.Row row, NavigableMap<Double, Task> outline) {
        String place = row.origin().place();
        String id = row.fields().get(units.containsKey("id") ? "id" : "name");
        if (row.fault() != null || id == null) {
            throw new BadFileException(
                    place, requireNonNullElse(row.fault(), "The task has no id. Give it one, or remove the row."));
        }
        Task task = schedule.add(new Task(id, id, row.fields().getOrDefault("name", ""), place));
        task.parent = row.fields().getOrDefault("parent", "");
        number(row, "level").ifPresent(level -> {
            outline.tailMap(level).clear();
            task.parent = outline.isEmpty() ? task.parent : outline.lastEntry().getValue().key;
            outline.put(level, task);
        });
        task.cost = number(row, "cost").orElse(0.0);
        task.expediteCost = number(row, "expediteCost").orElse(Double.NaN);
        task.percent = number(row, "percent").orElse(0.0);
        task.plannedStart = time(row, "start");
        task.started = time(row, "actualStart");
        task.finished = time(row, "actualFinish");
        if (task.finished != null
                && !row.fields().getOrDefault("actualFinish", "").contains(":")
                && task.finished.toLocalTime().equals(LocalTime.MIDNIGHT)) {
            task.finished = task.finished.plusDays(1).minusSeconds(1);
        }
        if (task.started != null && task.finished != null && task.finished.isBefore(task.started)) {
            throw new BadFileException(
                    place, Spelling.quote(id) + " finishes before it starts. Correct the dates, or give --date-order.");
        }
        schedule.start = ObjectUtils.min(schedule.start, task.plannedStart);
        return task;
    }

    private void readDuration(Table.Row row, Task task) {
        List<Double> points = Stream.of("min", "likely", "max")
                .filter(row.fields()::containsKey)
                .map(field -> days(row, field, task))
                .toList();
        if (points.size() == 2
                && row.fields().containsKey("duration")
                && !row.fields().containsKey("likely")) {
            points = List.of(points.get(0), days(row, "duration", task), points.get(1));
        }
        if (points.size() == 3 && points.get(0) <= points.get(1) && points.get(1) <= points.get(2)) {
            task.days = (points.get(0) + 4 * points.get(1) + points.get(2)) / 6;
            task.estimate = points.get(2) > 0 ? points : List.of();
        } else if (row.fields().containsKey("min") || row.fields().containsKey("max")) {
            throw new BadFileException(
                    task.place,
                    Spelling.quote(task.id) + " needs all three points, with min ≤ likely ≤ max."
                            + " Correct them, or give only a duration.");
        } else if (!points.isEmpty() || row.fields().containsKey("duration")) {
            task.days = points.isEmpty() ? days(row, "duration", task) : points.get(0);
        } else {
            throw new BadFileException(
                    task.place, Spelling.quote(task.id) + " has no duration. Give one; 0 makes it a milestone.");
        }
    }

    private double days(Table.Row row, String field, Task task) {
        Length length = length(row, requireNonNull(row.fields().get(field)), units.getOrDefault(field, "d"));
        if (length.unit() == Link.Unit.PERCENT || length.amount() < 0) {
            throw new BadFileException(
                    task.place,
                    "The " + field + " of " + Spelling.quote(task.id)
                            + " must be a length of time from zero up, such as `5`, `4h` or `2w`.");
        }
        if (length.unit() == Link.Unit.ELAPSED_DAYS && !elapsed.contains(task.id)) {
            elapsed.add(task.id);
        }
        return length.unit() == Link.Unit.ELAPSED_DAYS ? schedule.working(length.amount()) : length.amount();
    }

    private Length length(Table.Row row, String written, String usualUnit) {
        String text = TaskColumns.inEnglish(written);
        Matcher parts = LENGTH.matcher(
                text.matches(".*[\\d?]") ? text.replace("?", "").strip().replaceFirst("(?<=\\d)$", usualUnit) : text);
        if (!parts.matches()) {
            throw new BadFileException(
                    row.origin().place(),
                    Spelling.quote(text) + " is not a duration. Write it like `5`, `2.5d`, `4h` or `2w`.");
        }
        double amount = (parts.group(1).equals("-") ? -1 : 1) * number(row, "duration", parts.group(2));
        if (parts.group(5) != null) {
            return new Length(amount, Link.Unit.PERCENT);
        }
        boolean passes = "e".equalsIgnoreCase(parts.group(3));
        String unit = requireNonNullElse(parts.group(4), "d").toLowerCase(Locale.ROOT);
        double hours = passes ? 24 : hoursPerDay;
        double days = switch (unit.startsWith("mo") ? 'o' : unit.charAt(0)) {
            case 'm' -> 1 / (60 * hours);
            case 'h' -> 1 / hours;
            case 'w' -> passes ? 7 : 5;
            case 'o' -> passes ? 30 : 20;
            default -> 1;
        };
        return new Length(amount * days, passes ? Link.Unit.ELAPSED_DAYS : Link.Unit.WORKING_DAYS);
    }

    private void link(Table.Row row, Task task) {
        if (!task.parent.isEmpty()) {
            known(task.parent, task).summary = true;
        }
        for (String field : List.of("predecessors", "successors")) {
            String cell = row.fields().getOrDefault(field, "");
            for (String part : schedule.tasks.containsKey(cell) ? new String[] {cell} : BETWEEN_LINKS.split(cell, -1)) {
                List<String> words = List.of(part.strip().split("\\s+", -1));
                for (String text : !schedule.tasks.containsKey(part.strip())
                                && schedule.tasks.keySet().containsAll(words)
                        ? words
                        : List.of(part.strip())) {
                    link(row, task, text, field.equals("predecessors"));
                }
            }
        }
    }

    private void link(Table.Row row, Task task, String text, boolean before) {
        boolean plain = schedule.tasks.containsKey(text);
        if (!plain && text.matches("(?i)[-–—]?|none|n/?a")) {
            return;
        }
        Matcher parts = LINK.matcher(TaskColumns.inEnglish(text));
        // Without a type or a unit, A-1 is an id and no lag.
        plain |= !parts.matches() || (parts.group(2) == null && text.matches(".*-\\s*\\d+"));
        Task other = known(plain ? text : parts.group(1), task);
        Length lag = plain || parts.group(3) == null
                ? new Length(0, Link.Unit.WORKING_DAYS)
                : length(row, parts.group(3).strip(), "d");
        Link link = new Link(
                (before ? other : task).key,
                (before ? task : other).key,
                plain ? "FS" : requireNonNullElse(parts.group(2), "FS").toUpperCase(Locale.ROOT),
                lag.amount(),
                lag.unit());
        // A table with both columns has each link twice.
        if (!units.containsKey("successors") || !schedule.links.contains(link)) {
            schedule.links.add(link);
        }
    }

    private Task known(String id, Task from) {
        Task task = schedule.tasks.get(id);
        if (task == null) {
            throw new BadFileException(
                    from.place,
                    Spelling.quote(from.id) + " refers to " + Spelling.quote(id) + ", which is not a task."
                            + Spelling.suggest(id, schedule.tasks.keySet()) + " Links are written like `3;5FS+2d`"
                            + (units.containsKey("id")
                                    ? "."
                                    : ", and `--column id=HEADER` says which column has the ids."));
        }
        return task;
    }

    private Optional<Double> number(Table.Row row, String field) {
        return Optional.ofNullable(row.fields().get(field))
                .map(cell -> number(
                        row, field, cell.replaceAll("^[\\p{Sc}\\h]+|[\\p{Sc}\\h]+$|^[A-Z]{3}\\h|\\h[A-Z]{3}$", "")));
    }

    private double number(Table.Row row, String field, String text) {
        String plain = settled(row, () -> formats.number(text, row.separator())).replaceFirst("%$", "");
        if (!plain.matches("\\d{1,15}(\\.\\d+)?([eE][+-]?0?\\d)?")) {
            throw new BadFileException(
                    row.origin().place(),
                    "The " + field + " " + Spelling.quote(text)
                            + " is not a number from zero up. Write it like `48` or `12.5`.");
        }
        return Double.parseDouble(plain);
    }

    private @Nullable LocalDateTime time(Table.Row row, String field) {
        String cell = row.fields().getOrDefault(field, "").replaceFirst("^NA$| A$|\\*$", "");
        return cell.isEmpty()
                ? null
                : settled(
                        row,
                        () -> LocalDateTime.ofInstant(Times.parse(formats.time(cell), schedule.zone), schedule.zone));
    }

    private static <T> T settled(Table.Row row, Supplier<T> value) {
        try {
            return value.get();
        } catch (IllegalArgumentException e) {
            throw new BadFileException(row.origin().place(), String.valueOf(e.getMessage()));
        }
    }
}
