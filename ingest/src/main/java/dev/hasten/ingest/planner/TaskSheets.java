package dev.hasten.ingest.planner;

import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.table.Table;
import dev.hasten.ingest.table.Workbook;
import dev.hasten.ingest.text.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The rows of a file's task table, and those of any sheet of links. What else the file has is noted.
 *
 * @param tasks empty if the table has no rows
 */
record TaskSheets(List<Table.Row> tasks, List<Table.Row> links) {
    static TaskSheets read(Source source, ReadOptions options, Schedule schedule) throws IOException {
        TaskColumns columns = new TaskColumns();
        columns.check(options.dialect());
        Map<String, List<Table.Row>> sheets = new LinkedHashMap<>();
        Table.read(
                source,
                schedule.source,
                options,
                columns,
                row -> sheets.computeIfAbsent(sheet(row.origin().place()), first -> new ArrayList<>())
                        .add(row));

        // A sheet of resources may have ids and dates too. So only the sheets with durations hold tasks or, if no sheet
        // has durations, those with the same header as the first.
        Set<String> unread =
                columns.unread.stream().map(TaskSheets::sheet).collect(Collectors.toCollection(LinkedHashSet::new));
        List<Table.Row> tasks = new ArrayList<>();
        boolean anyTimed = sheets.values().stream().anyMatch(rows -> hasDurations(rows.get(0)));
        sheets.forEach((sheet, rows) -> {
            boolean alike =
                    tasks.isEmpty() || tasks.get(0).header().equals(rows.get(0).header());
            if (anyTimed ? hasDurations(rows.get(0)) : alike) {
                tasks.addAll(own(rows, schedule));
            } else {
                unread.add(sheet);
            }
        });

        if (unread.isEmpty() || !Workbook.isZip(source.head())) {
            return new TaskSheets(tasks, List.of());
        }
        return new TaskSheets(tasks, readLinks(source, options, schedule, unread));
    }

    /** Looks for links on the sheets that have no tasks, and notes the sheets that have neither. */
    private static List<Table.Row> readLinks(Source source, ReadOptions options, Schedule schedule, Set<String> unread)
            throws IOException {
        List<Table.Row> links = new ArrayList<>();
        ReadOptions plain = new ReadOptions(options.zone(), options.encoding(), options.mapping(), warning -> {});
        Table.read(source, schedule.source, plain, new TableLinks.Sheet(), links::add);
        links.removeIf(row -> !unread.contains(sheet(row.origin().place())));
        links.forEach(row -> unread.remove(sheet(row.origin().place())));
        List<String> names =
                unread.stream().map(sheet -> sheet.replaceAll("^.*\\[|]$", "")).toList();
        schedule.note(names, "These sheets have no tasks and no links, and are not read");
        return links;
    }

    private static String sheet(String place) {
        return place.substring(0, place.lastIndexOf(':'));
    }

    private static boolean hasDurations(Table.Row row) {
        return row.grid().fields().contains("duration") || row.grid().fields().contains("likely");
    }

    /** The rows above any second table, such as GanttProject's resources, without those that only hold a note. */
    private static List<Table.Row> own(List<Table.Row> rows, Schedule schedule) {
        List<Table.Row> own = new ArrayList<>();
        for (Table.Row row : rows) {
            boolean isHeader = Stream.of("id", "name")
                    .allMatch(field -> row.grid()
                            .at(row.header(), field)
                            .strip()
                            .equals(row.fields().get(field)));
            if (isHeader) {
                schedule.notes.add("Another table starts at " + row.origin().place() + ", and is not read.");
                break;
            }
            if (row.fault() == null && (row.fields().isEmpty() || isFootnote(row))) {
                schedule.remark(row.origin().place(), "These rows have only a note or a number, and are not read");
            } else {
                own.add(row);
            }
        }
        return own;
    }

    /** A lone sentence in the first column, or the lone number of a row that was left blank. */
    private static boolean isFootnote(Table.Row row) {
        String id = row.fields().getOrDefault("id", "");
        boolean alone = row.fields().size() == 1 && row.grid().fields().contains("name");
        return alone && (id.matches("\\d+") || id.matches("(?s).*:.* .*|.* .* .* .*[.!]"));
    }
}
