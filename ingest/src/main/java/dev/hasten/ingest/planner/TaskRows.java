package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.table.Table;
import dev.hasten.schemas.Spelling;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows of a task table as tasks, with the outline that they form and the names by which cells refer to them. */
final class TaskRows {
    /** Fewer spaces than these before a name are a slip, and no outline. */
    private static final int LEAST_INDENT = 2;

    private static final Pattern WHOLE = Pattern.compile("\\d+\\.0+");

    /** In the table's order. */
    final Map<Task, Table.Row> rows = new LinkedHashMap<>();

    private final Schedule schedule;
    private final Map<String, Task> byId = new LinkedHashMap<>();

    /** By name, by row number and by other codes. */
    private final Map<String, Set<Task>> byOther = new HashMap<>();

    private final boolean hasIds;

    TaskRows(List<Table.Row> table, Schedule schedule, TaskCells cells) {
        this.schedule = schedule;
        hasIds = table.get(0).grid().fields().contains("id");
        boolean decimal = hasIdsSavedAsDecimals(table);
        table.forEach(row -> add(row, decimal));
        if (has("level")) {
            nest(row -> cells.number(row, "level").orElse(Double.NaN), 0.5);
        } else if (!has("parent") && !nestByCodes()) {
            nest(row -> Math.max(row.grid().indentation("id"), row.grid().indentation("name")), LEAST_INDENT);
        }
        rows.forEach(this::adopt);
        rows.keySet().forEach(this::checkDistinct);
    }

    /** A program that took the ids for numbers may have saved 1 as 1.0, and left the links as they were. */
    private static boolean hasIdsSavedAsDecimals(List<Table.Row> table) {
        return table.stream().map(row -> row.fields().getOrDefault("id", "")).allMatch(WHOLE.asMatchPredicate())
                && table.stream()
                        .map(row -> row.fields().getOrDefault("predecessors", ""))
                        .anyMatch(links -> links.matches("\\d+([^.\\d].*)?"));
    }

    /** Whether any row has a cell for a field. */
    boolean has(String field) {
        return rows.values().stream().anyMatch(row -> row.fields().containsKey(field));
    }

    /** Whether a row is from an issue tracker or from Primavera, whose exports are often of some tasks only. */
    static boolean isExtract(Table.Row row) {
        return row.header().stream()
                .map(TaskColumns::plain)
                .anyMatch(header -> header.matches("issuekey|taskcode|blockedby\\(dependencies\\)"));
    }

    private void add(Table.Row row, boolean decimal) {
        String place = row.origin().place();
        String written = row.fields().get(hasIds ? "id" : "name");
        if (row.fault() != null || written == null) {
            throw new BadFileException(
                    place, requireNonNullElse(row.fault(), "The task has no id. Give it one, or remove the row."));
        }
        String id = decimal ? written.replaceFirst("\\.0+$", "") : written;
        Task task = schedule.add(new Task(
                byId.containsKey(id) ? id + " at " + place : id,
                id,
                row.fields().getOrDefault("name", ""),
                place));
        rows.put(task, row);
        byId.putIfAbsent(id, task);
        Stream.of(
                        written,
                        task.name,
                        row.fields().get("alias"),
                        hasIds ? null : String.valueOf(row.grid().number()))
                .filter(Objects::nonNull)
                .forEach(other -> byOther.computeIfAbsent(other, first -> new LinkedHashSet<>())
                        .add(task));
    }

    /** Puts each row inside the nearest one above it that is at least a step less deep. */
    private void nest(ToDoubleFunction<Table.Row> depths, double step) {
        NavigableMap<Double, Task> above = new TreeMap<>();
        rows.forEach((task, row) -> {
            double depth = depths.applyAsDouble(row);
            if (!Double.isNaN(depth)) {
                above.tailMap(depth - step, false).clear();
                task.parent = above.isEmpty() ? "" : above.lastEntry().getValue().key;
                above.put(depth, task);
            }
        });
    }

    /** Nests tasks by outline codes, as 2.1 inside 2, and says whether it nested any. A shared code is no parent. */
    private boolean nestByCodes() {
        Map<String, List<Task>> byCode = rows.keySet().stream().collect(Collectors.groupingBy(this::code));
        boolean nested = false;
        for (Task task : rows.keySet()) {
            for (String code = code(task); code.contains(".") && task.parent.isEmpty(); ) {
                code = code.substring(0, code.lastIndexOf('.'));
                List<Task> owners = byCode.getOrDefault(code, List.of());
                task.parent = owners.size() == 1 && !code.isEmpty() ? owners.get(0).key : "";
            }
            nested |= !task.parent.isEmpty();
        }
        return nested;
    }

    private String code(Task task) {
        return requireNonNull(rows.get(task))
                .fields()
                .getOrDefault("outline", "")
                .replaceFirst("(\\.0+)+$", "");
    }

    private void adopt(Task task, Table.Row row) {
        String parent = TaskCells.text(row, "parent");
        if (task.parent.isEmpty() && !parent.isEmpty() && (knows(parent) || !isExtract(row))) {
            task.parent = find(parent, task).key;
        }
        if (!task.parent.isEmpty()) {
            requireNonNull(schedule.tasks.get(task.parent)).summary = true;
        }
    }

    /** Names may repeat where they stand in for ids, and so may the titles of Primavera's bands, which have no name. */
    private void checkDistinct(Task task) {
        Task first = requireNonNull(byId.get(task.id));
        if (hasIds && !first.equals(task) && !(task.summary && task.name.equals(task.id))) {
            throw new BadFileException(
                    task.place,
                    "The id " + Spelling.quote(task.id) + " is also that of the task at " + first.place
                            + ". Give each task its own.");
        }
    }

    boolean knows(String reference) {
        return !candidates(reference).isEmpty();
    }

    private Set<Task> candidates(String reference) {
        // Without ids the names stand in for them. A name that is a number then goes before the row of that number.
        if (byId.containsKey(reference) && (hasIds || reference.matches("\\d+"))) {
            return Set.of(byId.get(reference));
        }
        Set<Task> others = byOther.getOrDefault(reference, Set.of());
        return others.isEmpty() && WHOLE.matcher(reference).matches()
                ? candidates(reference.replaceFirst("\\.0+$", ""))
                : others;
    }

    /** The task that a cell of another names, by its id, its name, or in a table without ids its row's number. */
    Task find(String reference, Task from) {
        List<Task> found = List.copyOf(candidates(reference));
        if (found.size() == 1) {
            return found.get(0);
        }
        String refers = Spelling.quote(from.id) + " refers to " + Spelling.quote(reference);
        if (!found.isEmpty()) {
            throw new BadFileException(
                    from.place,
                    refers + ", which may be the task at " + found.get(0).place + " or that at " + found.get(1).place
                            + ". Rename one.");
        }
        throw new BadFileException(
                from.place,
                refers + ", which is not a task." + Spelling.suggest(reference, byId.keySet())
                        + " Links are written like `3;5FS+2d`"
                        + (hasIds ? "." : ", and `--column id=HEADER` says which column has the ids."));
    }
}
