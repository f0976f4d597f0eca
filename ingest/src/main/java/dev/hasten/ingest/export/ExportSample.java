package dev.hasten.ingest.export;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.table.LocalFormats;
import dev.hasten.ingest.table.Table;
import dev.hasten.ingest.text.Source;
import dev.hasten.schemas.Spelling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The first rows of an export, by column. */
final class ExportSample {
    private static final int ROWS = 20_000;

    final String name;
    final List<Column> columns;
    final int rows;

    /** Thrown to stop the reading once the sample is full. */
    private static final class Enough extends UncheckedIOException {
        Enough() {
            super(new IOException("The sample is complete."));
        }
    }

    private ExportSample(String name, List<Column> columns, int rows) {
        this.name = name;
        this.columns = columns;
        this.rows = rows;
    }

    static ExportSample read(Source source, String name, ReadOptions options, List<String> required)
            throws IOException {
        List<Table.Row> rows = firstRows(source, name, options.quiet(), required);
        if (rows.isEmpty()) {
            throw new BadFileException(
                    name, "The export has no rows. Export it again, with a header and a row for each order.");
        }
        List<String> headers = rows.stream()
                .map(Table.Row::header)
                .distinct()
                .flatMap(List::stream)
                .map(String::strip)
                .distinct()
                .filter(header -> !ExportRows.key(header).isEmpty())
                .toList();
        // A first pass over some of the rows finds out how the file writes its dates and numbers.
        LocalFormats survey = new LocalFormats(options.dialect(), null);
        headers.forEach(header -> Column.of(
                header,
                rows.subList(0, Math.min(rows.size(), ROWS / 10)),
                new Cells(survey, Dialect.UNKNOWN, ZoneOffset.UTC)));
        Cells cells = new Cells(new LocalFormats(survey.habits(), null), Dialect.UNKNOWN, ZoneOffset.UTC);
        return new ExportSample(
                name,
                headers.stream().map(header -> Column.of(header, rows, cells)).toList(),
                rows.size());
    }

    private static List<Table.Row> firstRows(Source source, String name, ReadOptions options, List<String> required)
            throws IOException {
        List<Table.Row> rows = new ArrayList<>();
        try {
            ExportRows.read(source, name, options, required, row -> {
                if (row.fault() == null && rows.add(row) && rows.size() == ROWS) {
                    throw new Enough();
                }
            });
            return rows;
        } catch (Enough e) {
            return rows;
        }
    }

    /** The column that an option names. */
    Column named(String header, String option) {
        return columns.stream()
                .filter(column -> ExportRows.key(column.name()).equals(ExportRows.key(header)))
                .findFirst()
                .orElseThrow(() -> new BadFileException(
                        name,
                        option + " names " + Spelling.quote(header) + ", which is not a column."
                                + Spelling.suggest(
                                        header,
                                        columns.stream().map(Column::name).toList())));
    }

    /** The same for a column that must have dates. */
    Column dated(String header, String option) {
        Column column = named(header, option);
        if (column.dates() == 0 && rows < ROWS) {
            throw new BadFileException(
                    name,
                    option + " names " + Spelling.quote(header)
                            + ", which has no dates. Name another, or write them like `2026-03-02`.");
        }
        return column;
    }

    BadFileException cannotTell(String what, String option) {
        return new BadFileException(
                name,
                "No column looks like " + what + ". Name it with " + option + ". The columns are "
                        + columns.stream()
                                .map(column -> Spelling.quote(column.name()))
                                .collect(Collectors.joining(", "))
                        + ".");
    }
}
