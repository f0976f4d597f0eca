package dev.hasten.ingest.planner;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.text.Source;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mpxj.LocalTimeRange;

/** Reads Primavera's XER: tables of tab-separated rows. */
final class PrimaveraXer {
    private static final Set<String> WANTED =
            Set.of("PROJECT", "SCHEDOPTIONS", "CALENDAR", "PROJWBS", "TASK", "TASKPRED", "TASKRSRC", "PROJCOST");
    private static final Pattern DAY = Pattern.compile("\\(0\\|\\|([1-7])\\(\\)\\(|\\(d\\|(\\d{1,7})\\)");
    private static final Pattern SHIFT =
            Pattern.compile("([sf])\\|(\\d\\d?):(\\d\\d)[^|()]*\\|[sf]\\|(\\d\\d?):(\\d\\d)");
    private static final LocalDate DAY_ZERO = LocalDate.of(1899, 12, 30);

    private final Schedule schedule;
    private final Primavera primavera;
    private final Map<String, List<Row>> tables = new HashMap<>();

    private record Row(String place, List<String> fields, List<String> cells) {
        String text(String field) {
            int at = fields.indexOf(field);
            return at < 0 || at >= cells.size()
                    ? ""
                    : cells.get(at).replace("\"\"", "\"").strip();
        }

        double number(String field) {
            return Schedule.number(text(field), place);
        }

        /** The time in the first of some fields that has one. */
        @Nullable
        LocalDateTime time(String... fields) {
            return Schedule.time(
                    Arrays.stream(fields)
                            .map(this::text)
                            .filter(text -> !text.isEmpty())
                            .findFirst()
                            .orElse(""),
                    place);
        }
    }

    PrimaveraXer(Schedule schedule) {
        this.schedule = schedule;
        primavera = new Primavera(schedule);
    }

    void read(Source source, ReadOptions options) throws IOException {
        try (BufferedReader text = source.text(source.charset(schedule.source, options))) {
            readTables(text);
        }
        rows("CALENDAR").forEach(this::calendar);
        Set<String> outside = new HashSet<>();
        for (Row project : rows("PROJECT")) {
            if (project.text("export_flag").equals("N")) {
                outside.add(project.text("proj_id"));
            } else {
                project(project);
            }
        }
        for (Row node : rows("PROJWBS")) {
            schedule.add(new Task(
                            "wbs " + node.text("wbs_id"),
                            node.text("wbs_short_name"),
                            node.text("wbs_name"),
                            node.place()))
                    .summary = true;
        }
        rows("TASK").forEach(row -> task(row, outside.contains(row.text("proj_id"))));
        rows("TASKRSRC").forEach(this::addCost);
        rows("PROJCOST").forEach(this::addCost);
        for (Row link : rows("TASKPRED")) {
            primavera.link(
                    link.text("pred_task_id"),
                    link.text("task_id"),
                    link.text("pred_type").replaceAll("^PR_|\\d$", ""),
                    link.number("lag_hr_cnt"),
                    link.place());
        }
        primavera.finish();
    }

    private void addCost(Row row) {
        Task task = schedule.tasks.get(row.text("task_id"));
        if (task != null) {
            task.cost += row.number("target_cost");
            task.resources.add(row.text("rsrc_id"));
        }
    }

    /** A line starts with %T for a table's name, %F for its fields, %R for a row, and %E for the file's end. */
    private void readTables(BufferedReader text) throws IOException {
        String table = "";
        List<String> fields = List.of();
        long number = 1;
        for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
            List<String> cells = List.of(line.split("\t", -1));
            if (line.startsWith("%E")) {
                return;
            } else if (line.startsWith("%T\t")) {
                table = cells.get(1).strip();
            } else if (line.startsWith("%F\t")) {
                fields = cells.stream().map(String::strip).toList();
            } else if (line.startsWith("%R\t") && WANTED.contains(table)) {
                tables.computeIfAbsent(table, added -> new ArrayList<>())
                        .add(new Row(schedule.source + ":" + number, fields, cells));
            }
        }
        throw new BadFileException(
                schedule.source + ":" + (number - 1),
                "The file ends without its closing line,"
                        + " so it is cut short and links may be missing. Export it again.");
    }

    private List<Row> rows(String table) {
        return tables.getOrDefault(table, List.of());
    }

    private void project(Row row) {
        Row options = rows("SCHEDOPTIONS").stream()
                .filter(own -> own.text("proj_id").equals(row.text("proj_id")))
                .findFirst()
                .orElse(row);
        primavera.project(
                row.text("proj_id"),
                new Primavera.Header(
                        row.text("proj_short_name"),
                        row.text("clndr_id"),
                        row.time("plan_start_date"),
                        row.time("last_recalc_date"),
                        row.time("plan_end_date"),
                        row.time("scd_end_date"),
                        options.text("sched_calendar_on_relationship_lag"),
                        !options.text("sched_progress_override").equals("Y")));
    }

    private void task(Row row, boolean external) {
        Task task = new Task(row.text("task_id"), row.text("task_code"), row.text("task_name"), row.place());
        task.external = external;
        task.hours = row.number("target_drtn_hr_cnt");
        task.remainingHours = row.text("remain_drtn_hr_cnt").isEmpty() ? Double.NaN : row.number("remain_drtn_hr_cnt");
        task.started = row.time("act_start_date");
        task.finished = row.time("act_end_date");
        task.resumes = row.time("resume_date");
        task.statedStart = row.time("act_start_date", "restart_date", "early_start_date", "target_start_date");
        task.statedFinish = row.time("act_end_date", "reend_date", "early_end_date", "target_end_date");
        task.earliestStart = row.time("external_early_start_date");
        boolean physical =
                row.text("complete_pct_type").equals("CP_Phys") || task.hours == 0 || Double.isNaN(task.remainingHours);
        task.percent = physical ? row.number("phys_complete_pct") : 100 * (1 - task.remainingHours / task.hours);
        primavera.activity(
                task, row.text("proj_id"), row.text("clndr_id"), row.text("task_type"), row.text("status_code"));
        primavera.constrain(task, row.text("cstr_type"), row.time("cstr_date"));
        primavera.constrain(task, row.text("cstr_type2"), row.time("cstr_date2"));
    }

    /** The data lists the days of the week from Sunday, and then dates, each followed by its shifts. */
    private void calendar(Row row) {
        String data = row.text("clndr_data");
        Map<DayOfWeek, List<LocalTimeRange>> week = new EnumMap<>(DayOfWeek.class);
        Map<LocalDate, List<LocalTimeRange>> dates = new HashMap<>();
        List<MatchResult> days = DAY.matcher(data).results().toList();
        for (int i = 0; i < days.size(); i++) {
            MatchResult day = days.get(i);
            int end = i + 1 < days.size() ? days.get(i + 1).start() : data.length();
            List<LocalTimeRange> shifts = SHIFT.matcher(data.substring(day.end(), end))
                    .results()
                    .flatMap(shift -> shift(shift).stream())
                    .toList();
            if (day.group(1) == null) {
                dates.put(DAY_ZERO.plusDays(Long.parseLong(day.group(2))), shifts);
            } else {
                week.put(DayOfWeek.SATURDAY.plus(Long.parseLong(day.group(1))), shifts);
            }
        }
        primavera.calendars.add(
                row.text("clndr_id"),
                new PrimaveraCalendars.Definition(
                        row.text("clndr_name"),
                        row.text("base_clndr_id"),
                        row.text("default_flag").equals("Y"),
                        row.number("day_hr_cnt"),
                        week,
                        dates));
    }

    /** Its start and its finish may come in either order. */
    private static List<LocalTimeRange> shift(MatchResult shift) {
        int first = 60 * Integer.parseInt(shift.group(2)) + Integer.parseInt(shift.group(3));
        int second = 60 * Integer.parseInt(shift.group(4)) + Integer.parseInt(shift.group(5));
        return shift.group(1).equals("s")
                ? PrimaveraCalendars.shift(first, second)
                : PrimaveraCalendars.shift(second, first);
    }
}
