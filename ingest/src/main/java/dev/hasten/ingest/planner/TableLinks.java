package dev.hasten.ingest.planner;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.table.Table;
import dev.hasten.schemas.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a task table's links: from its cells, and from the sheet of links that Primavera exports beside it. */
final class TableLinks {
    private static final String LAG = "\\d[\\d.,]*+\\s*+(?:" + TaskCells.UNIT + "|e?%)?\\??";

    /** As in {@code 5FS+2d 4h}, or Primavera's {@code A1000: SS 2}, in which a lag needs no sign. */
    private static final Pattern LINK =
            Pattern.compile("(?i)(?<task>.+?)[\\s:]*+(?<type>FS|SS|FF|SF)?\\s*+(?<lag>(?:[+-]|(?<=[FS][FS] ))(?:\\s*+"
                    + LAG + "){1,4})?");

    /** GanttProject's {@code 3-FS=P2D}, with {@code >} for a link that lets its task lag behind. */
    private static final Pattern GANTT = Pattern.compile("(?<task>.+)-(?<type>FS|SS|FF|SF)(?:[=>]P(?<lag>-?\\d+D))?");

    /** A comma parts links, unless it is the decimal comma of a lag. */
    private static final Pattern BETWEEN_LINKS =
            Pattern.compile("(?i);|(?<![+-]\\d{1,6}),|,(?!\\d++\\s*+(?:" + TaskCells.UNIT + "\\b|%))");

    private static final int MOST_COMMAS_IN_A_NAME = 5;

    private final Schedule schedule;
    private final TaskRows tasks;
    private final TaskCells cells;

    /** Links with a type or a lag. These are sets because a table may give a link in the rows of both its tasks. */
    private final Set<Link> inFull = new LinkedHashSet<>();

    /** Links that are only an id. One is dropped if the table also gives it in full. */
    private final Set<Link> bare = new LinkedHashSet<>();

    /** The headers of a sheet of links. */
    static final class Sheet implements Table.Layout {
        private static final Map<String, String> FIELDS = Map.of(
                "from",
                "predtaskid|predecessor(activity)?(id)?",
                "to",
                "taskid|successor(activity)?(id)?",
                "type",
                "predtype|(relationship|link)?type",
                "lag",
                "laghrcnt|lag(\\(.*\\))?");

        @Override
        public String field(String header) {
            String plain = TaskColumns.plain(header);
            return FIELDS.keySet().stream()
                    .filter(field -> plain.matches(FIELDS.get(field)))
                    .findFirst()
                    .orElse("");
        }

        @Override
        public boolean prefers(String header, String other) {
            return true;
        }

        @Override
        public boolean hasCaptions(List<String> header, List<String> row) {
            int type = header.stream().map(Table::plain).toList().indexOf("predtype");
            return type >= 0 && type < row.size() && !row.get(type).isBlank() && type(row.get(type)) == null;
        }

        @Override
        public List<String> missing(Collection<String> fields) {
            return Stream.of("from", "to")
                    .filter(field -> !fields.contains(field))
                    .toList();
        }

        @Override
        public String expected() {
            return "A sheet of links has the columns `predecessor` and `successor`.";
        }

        @Override
        public boolean isOptional() {
            return true;
        }
    }

    private TableLinks(Schedule schedule, TaskRows tasks, TaskCells cells) {
        this.schedule = schedule;
        this.tasks = tasks;
        this.cells = cells;
    }

    /** Adds the links to the schedule. The tasks' durations must be known, since a lag may be a share of one. */
    static void read(Schedule schedule, TaskRows tasks, TaskCells cells, List<Table.Row> sheet) {
        TableLinks links = new TableLinks(schedule, tasks, cells);
        sheet.forEach(links::readSheetRow);
        tasks.rows.forEach((task, row) -> {
            for (String field : List.of("predecessors", "successors")) {
                row.fields()
                        .getOrDefault(field, "")
                        .lines()
                        .flatMap(cell -> links.split(cell.strip()).stream())
                        .forEach(text -> links.readCell(row, task, text, field));
            }
        });
        links.inFull.forEach(link -> links.bare.remove(new Link(link.from(), link.to())));
        Stream.concat(links.bare.stream(), links.inFull.stream()).forEach(schedule.links::add);
    }

    /** A type of link in letters or in words; null if it is none. */
    private static @Nullable String type(String text) {
        String letters = Table.plain(text).replaceAll("^pr|to|inish|tart", "").toUpperCase(Locale.ROOT);
        return letters.matches("[FS][FS]") ? letters : null;
    }

    private void readSheetRow(Table.Row row) {
        String written = row.fields().getOrDefault("type", "FS");
        String type = type(written);
        if (type == null) {
            throw new BadFileException(
                    row.origin().place(), Spelling.quote(written) + " is not a type of link. Write FS, SS, FF or SF.");
        }
        String lag = TaskCells.text(row, "lag");
        inFull.add(link(
                key(row.fields().getOrDefault("from", "")),
                key(row.fields().getOrDefault("to", "")),
                type,
                cells.length(row, lag.isEmpty() ? "0" : lag, TaskCells.unit(row, "lag"))));
    }

    /** The key of a task that may be absent, in which case its link is left out with a note. */
    private String key(String reference) {
        return tasks.knows(reference)
                ? tasks.find(reference, tasks.rows.keySet().iterator().next()).key
                : reference;
    }

    /** Splits a cell into its links. A task's name that has commas or spaces is kept whole. */
    private List<String> split(String cell) {
        if (tasks.knows(cell)) {
            return List.of(cell);
        }
        List<String> parts = List.of(BETWEEN_LINKS.split(cell, -1));
        List<String> links = new ArrayList<>();
        for (int from = 0, to; from < parts.size(); from = to) {
            to = Math.min(parts.size(), from + MOST_COMMAS_IN_A_NAME + 1);
            while (to > from + 1
                    && !tasks.knows(String.join(",", parts.subList(from, to)).strip())) {
                to--;
            }
            String text = String.join(",", parts.subList(from, to)).strip();
            List<String> words = List.of(text.split("\\s+", -1));
            links.addAll(!tasks.knows(text) && words.stream().allMatch(tasks::knows) ? words : List.of(text));
        }
        return links;
    }

    private void readCell(Table.Row row, Task task, String text, String field) {
        if (!tasks.knows(text) && text.matches("(?i)[-–—]?|none|n/?a")) {
            return;
        }
        Matcher parts = tasks.knows(text) ? null : parts(text);
        String reference = parts == null ? text : parts.group("task");
        String other = TaskRows.isExtract(row) && !tasks.knows(reference) ? reference : tasks.find(reference, task).key;
        String from = field.equals("predecessors") ? other : task.key;
        String to = field.equals("predecessors") ? task.key : other;
        if (parts == null || (parts.group("type") == null && parts.group("lag") == null)) {
            bare.add(new Link(from, to));
            return;
        }
        String type = requireNonNullElse(parts.group("type"), "FS").toUpperCase(Locale.ROOT);
        inFull.add(link(from, to, type, cells.length(row, requireNonNullElse(parts.group("lag"), "0"), "d")));
    }

    /**
     * A link's task, type and lag; null if the text is only an id. Without a type or a unit, A-1 is an id and no lag.
     */
    private @Nullable Matcher parts(String text) {
        Matcher gantt = GANTT.matcher(text);
        if (gantt.matches()) {
            return gantt;
        }
        Matcher parts = LINK.matcher(TaskCells.inEnglish(text));
        return parts.matches() && (parts.group("type") != null || !text.matches(".*-\\s*\\d+")) ? parts : null;
    }

    private Link link(String from, String to, String type, TaskCells.Length lag) {
        Task earlier = schedule.tasks.get(from);
        return switch (lag.unit()) {
            // Adding zero turns -0.0 into 0.0, so that equal links compare as equal.
            case WORKING_HOURS -> new Link(from, to, type, lag.amount() + 0.0, null);
            case PERCENT -> new Link(from, to, type, earlier == null ? 0 : lag.amount() / 100 * earlier.hours, null);
            case ELAPSED_HOURS -> elapsedLink(from, to, type, lag.amount());
        };
    }

    private Link elapsedLink(String from, String to, String type, double hours) {
        if (schedule.start != null) {
            return new Link(from, to, type, hours, schedule.elapsed());
        }
        String title = schedule.idOf(from) + " → " + schedule.idOf(to);
        return new Link(from, to, type, TableCalendar.onAverage(hours, title, schedule), null);
    }
}
