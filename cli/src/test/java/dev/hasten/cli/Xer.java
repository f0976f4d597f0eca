package dev.hasten.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes a Primavera file of one project that starts on Monday, 2 March 2026. */
final class Xer {
    static final LocalDateTime START = LocalDateTime.of(2026, 3, 2, 0, 0);

    /** Calendar n works from eight to four on the first n days of the week. */
    private static final List<Integer> WEEKS = List.of(5, 6, 7);

    private final List<Map<String, Object>> tasks = new ArrayList<>();
    private final List<Map<String, Object>> links = new ArrayList<>();
    private final Map<String, Object> project =
            new TreeMap<>(Map.of("proj_id", 1, "proj_short_name", "P", "clndr_id", 5, "plan_start_date", START));
    private final Map<String, Object> options = new TreeMap<>(Map.of("proj_id", 1));

    /** Sets a field of the project, or one of its scheduling options. */
    Xer with(String field, Object value) {
        (field.startsWith("sched_") ? options : project).put(field, value);
        return this;
    }

    /** Adds a task, with further fields and their values in turn. */
    Xer task(String id, int days, Object... fields) {
        Map<String, Object> task = new TreeMap<>(Map.of(
                "task_id",
                id,
                "task_code",
                id,
                "proj_id",
                1,
                "target_drtn_hr_cnt",
                8 * days,
                "remain_drtn_hr_cnt",
                8 * days));
        for (int i = 0; i < fields.length; i += 2) {
            task.put(fields[i].toString(), fields[i + 1]);
        }
        tasks.add(task);
        return this;
    }

    Xer link(String from, String to, String type, int days) {
        links.add(Map.of("pred_task_id", from, "task_id", to, "pred_type", "PR_" + type, "lag_hr_cnt", 8 * days));
        return this;
    }

    Path write(Path file) throws IOException {
        List<Map<String, Object>> calendars = WEEKS.stream()
                .map(days -> Map.<String, Object>of(
                        "clndr_id", days, "clndr_name", days + " days", "clndr_data", week(days)))
                .toList();
        return Files.writeString(
                file,
                "ERMHDR\t19.12\n" + table("PROJECT", List.of(project)) + table("SCHEDOPTIONS", List.of(options))
                        + table("CALENDAR", calendars) + table("TASK", tasks) + table("TASKPRED", links) + "%E\n");
    }

    private static String week(int days) {
        return IntStream.rangeClosed(1, days)
                .mapToObj(day -> "(0||" + (day % 7 + 1) + "()((0||0(s|08:00|f|16:00)())))")
                .collect(Collectors.joining());
    }

    private static String table(String name, List<Map<String, Object>> rows) {
        List<String> fields = rows.stream()
                .flatMap(row -> row.keySet().stream())
                .distinct()
                .sorted()
                .toList();
        return "%T\t" + name + "\n%F\t" + String.join("\t", fields) + "\n"
                + rows.stream()
                        .map(row -> fields.stream()
                                .map(field -> row.getOrDefault(field, "").toString())
                                .collect(Collectors.joining("\t", "%R\t", "\n")))
                        .collect(Collectors.joining());
    }
}
