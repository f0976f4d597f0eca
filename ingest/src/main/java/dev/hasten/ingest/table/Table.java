package dev.hasten.ingest.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.text.Source;
import dev.hasten.ingest.text.TypedText;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Spelling;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the rows under a header, from CSV with any usual separator or from every sheet of a workbook that has one.
 *
 * <p>Lines are tried as the header until one has all that the {@link Layout} needs, so a title may stand above it.
 */
public final class Table {
    private static final int MOST_LINES_ABOVE_HEADER = 30;

    private final Layout layout;
    private final ReadOptions options;
    private final Consumer<Row> rows;
    private List<String> header = List.of();
    private List<String> fields = List.of();
    private @Nullable Line likeliestHeader;
    private int linesTried;
    private boolean foundHeader;
    private char separator = ',';
    private boolean workbook;
    private List<String> captions = List.of();
    private int headerNumber;
    private int linesBelowHeader;

    /** A row that looks like totals. It is held back, and read after all if another row follows it. */
    private @Nullable Line total;

    /** The first line of a sheet on which no header has been found yet. */
    private @Nullable Line unread;

    /** What the columns of one sort of table are called. */
    public interface Layout {
        /** The field that a column with this header gives, or the empty text if the column is not read. */
        String field(String header);

        /** The required fields that are not among these. */
        List<String> missing(Collection<String> fields);

        /** Whether a line whose cells give these fields can be the table's header. */
        default boolean isHeader(Collection<String> fields) {
            return missing(fields).isEmpty();
        }

        /** A sentence that says what such a table looks like. */
        String expected();

        /** Whether {@code --column} can map its fields to other headers. */
        default boolean takesColumnOption() {
            return true;
        }

        /** Whether several columns may give a field. Their cells are then joined, one to a line. */
        default boolean joins(String field) {
            return false;
        }

        /** Of two headers for one field, whether the first is to be read and the other not. */
        default boolean prefers(String header, String other) {
            return false;
        }

        /** Whether the row under this header has further titles. */
        default boolean hasCaptions(List<String> header, List<String> row) {
            return false;
        }

        /** Whether a file need not have such a table. */
        default boolean isOptional() {
            return false;
        }

        /** Is called for each sheet that has cells but no header, with the place of its first row. */
        default void unread(String place) {}
    }

    /**
     * A row under the header.
     *
     * @param fields the cells that are not blank, by field
     * @param header the headers, also of the columns that stand for no field
     * @param separator between cells; a comma for a workbook, whose numbers all have decimal points
     * @param fault why the row cannot be trusted, if so
     */
    public record Row(
            Origin origin,
            Map<String, String> fields,
            List<String> header,
            char separator,
            @Nullable String fault,
            Grid grid) {
        /** A row that was not read from a grid. */
        public Row(
                Origin origin,
                Map<String, String> fields,
                List<String> header,
                char separator,
                @Nullable String fault) {
            this(origin, fields, header, separator, fault, Grid.NONE);
        }
    }

    record Line(String place, int number, List<String> cells) {}

    private Table(Layout layout, ReadOptions options, Consumer<Row> rows) {
        this.layout = layout;
        this.options = options;
        this.rows = rows;
    }

    /** Hands over every row that is not empty. A file with text but no header is a {@link BadFileException}. */
    public static void read(Source source, String name, ReadOptions options, Layout layout, Consumer<Row> rows)
            throws IOException {
        Table table = new Table(layout, options, rows);
        if (Workbook.isZip(source.head())) {
            table.workbook = true;
            Workbook.read(source, name, table::endSheet, table::take);
        } else {
            table.readCsv(source, name);
        }
        table.endSheet();
        table.requireHeader();
    }

    /** A header in lower case, without spaces and what stands for them. */
    public static String plain(String header) {
        return TypedText.narrow(header).replaceAll("[\\s_\\u00A0\\uFEFF-]", "").toLowerCase(Locale.ROOT);
    }

    /**
     * The field that a column gives. {@code --column} goes before the layout, and a field that it gives to one column
     * is not read from any other.
     */
    public static String field(String header, Layout layout, Dialect dialect) {
        String own = layout.field(header);
        for (Map.Entry<String, String> column : dialect.columns().entrySet()) {
            if (plain(column.getValue()).equals(plain(header))) {
                return layout.field(column.getKey());
            }
            own = layout.field(column.getKey()).equals(own) ? "" : own;
        }
        return own;
    }

    private void readCsv(Source source, String name) throws IOException {
        long line = 0;
        int number = 0;
        try (BufferedReader text = source.text(source.charset(name, options))) {
            separator = Separators.of(text, MOST_LINES_ABOVE_HEADER, this::likenessToHeader);
            for (CsvRecord row : CsvReader.builder()
                    .fieldSeparator(separator)
                    .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                    .trimWhitespacesAroundQuotes(true)
                    .ofCsvRecord(text)) {
                line = row.getStartingLineNumber();
                take(new Line(name + ":" + line, ++number, row.getFields()));
                if (!foundHeader && linesTried > MOST_LINES_ABOVE_HEADER) {
                    return;
                }
            }
        } catch (CsvParseException e) {
            if (e.getCause() instanceof IOException cause) {
                throw cause;
            }
            throw new BadFileException(
                    name + ":" + (line + 1),
                    "The quotes about here do not pair up."
                            + " Put quotes around the whole cell, and double any quote inside it.");
        }
    }

    private List<String> fieldsOf(List<String> cells) {
        return cells.stream()
                .map(cell -> field(cell, layout, options.dialect()))
                .toList();
    }

    /** Ranks lines by the fields that they name, and lines that name equally many by their number of cells. */
    private long likenessToHeader(List<String> cells) {
        return 1000
                        * fieldsOf(cells).stream()
                                .filter(field -> !field.isEmpty())
                                .distinct()
                                .count()
                + Math.min(999, cells.size());
    }

    private void endSheet() {
        if (total != null) {
            options.warnings().accept(total.place() + ": this last row is taken for totals, and is not read.");
        }
        if (unread != null) {
            layout.unread(unread.place());
        }
        total = null;
        unread = null;
        linesBelowHeader = 0;
        captions = List.of();
        fields = List.of();
        linesTried = 0;
    }

    private void take(Line line) {
        if (line.cells().stream().allMatch(String::isBlank) || Margins.isFence(line.cells())) {
            return;
        }
        if (fields.isEmpty()) {
            unread = unread == null ? line : unread;
            tryHeader(line);
            return;
        }
        boolean first = linesBelowHeader++ == 0;
        if (first && (Margins.isUnits(line.cells()) || layout.hasCaptions(header, line.cells()))) {
            captions = line.cells();
        } else if (!line.cells().equals(header)) {
            readUnlessTotal(line);
        }
    }

    private void readUnlessTotal(Line line) {
        if (total != null) {
            readRow(total);
        }
        total = Margins.isTotal(line.cells()) ? line : null;
        if (total == null) {
            readRow(line);
        }
    }

    private void tryHeader(Line line) {
        if (linesTried++ > MOST_LINES_ABOVE_HEADER) {
            return;
        }
        List<String> named = new ArrayList<>(fieldsOf(line.cells()));
        if (!layout.isHeader(named)) {
            if (likeliestHeader == null || likenessToHeader(line.cells()) > likenessToHeader(likeliestHeader.cells())) {
                likeliestHeader = line;
            }
            return;
        }
        DuplicateColumns.settle(line, named, layout);
        warnOfAbsentColumns(line, named);
        header = line.cells();
        fields = named;
        foundHeader = true;
        headerNumber = line.number();
        unread = null;
    }

    private void warnOfAbsentColumns(Line line, List<String> named) {
        options.dialect().columns().forEach((field, given) -> {
            if (!named.contains(layout.field(field))) {
                options.warnings()
                        .accept(line.place() + ": --column names " + Spelling.quote(given)
                                + ", which is not a header here." + Spelling.suggest(given, line.cells()));
            }
        });
    }

    private void requireHeader() {
        if (foundHeader || likeliestHeader == null || layout.isOptional()) {
            return;
        }
        List<String> cells = likeliestHeader.cells();
        List<String> missing = layout.missing(fieldsOf(cells));
        if (missing.isEmpty()) {
            throw new BadFileException(
                    likeliestHeader.place(),
                    Spelling.quote(join(cells)) + " is no header of a table. " + layout.expected());
        }
        String remedy = layout.takesColumnOption()
                ? " Name another header with `--column " + missing.get(0) + "=HEADER`."
                : Spelling.suggest(missing.get(0), cells);
        throw new BadFileException(
                likeliestHeader.place(),
                "The header has no column `" + String.join("`, `", missing) + "`; it reads "
                        + Spelling.quote(join(cells)) + ". " + layout.expected() + remedy);
    }

    private void readRow(Line line) {
        Map<String, String> cells = new LinkedHashMap<>();
        String fault = null;
        // In CSV, a cell beyond the header may mean a stray separator. In a workbook it can only be a note.
        int width = workbook
                ? Math.min(fields.size(), line.cells().size())
                : line.cells().size();
        for (int i = 0; i < width && fault == null; i++) {
            String cell = line.cells().get(i);
            fault = cell.isBlank() ? null : fault(i, cell);
            if (fault == null && !cell.isBlank() && !fields.get(i).isEmpty()) {
                cells.merge(
                        fields.get(i),
                        TypedText.plain(Spreadsheet.unguarded(cell)),
                        (one, other) -> one + "\n" + other);
            }
        }
        if (workbook && line.cells().stream().limit(width).allMatch(String::isBlank)) {
            return;
        }
        Grid grid = new Grid(line.number() - headerNumber, line.cells(), fields, captions);
        rows.accept(new Row(
                new Origin(line.place(), join(line.cells()).getBytes(UTF_8)), cells, header, separator, fault, grid));
    }

    private @Nullable String fault(int index, String cell) {
        if (index >= fields.size()) {
            return "The row has more cells than the header's " + fields.size()
                    + ". Put quotes around a cell that contains `" + separator
                    + "`, or give a note beside the table a header.";
        }
        if (cell.indexOf('\n') >= 0 && cell.lines().skip(1).anyMatch(this::hasCellsOfAWholeRow)) {
            return "A quote opens in this row and takes in " + cell.lines().count()
                    + " lines, so none of them is read. Close or remove the quote.";
        }
        return !fields.get(index).isEmpty() && cell.indexOf('\uFFFD') >= 0
                ? "The row has bytes that are not text in the file's encoding. Save it as UTF-8, or give --encoding."
                : null;
    }

    private boolean hasCellsOfAWholeRow(String line) {
        return line.chars().filter(character -> character == separator).count() >= fields.size() - 1;
    }

    private String join(List<String> cells) {
        return Separators.join(cells, separator);
    }
}
