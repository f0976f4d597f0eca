package dev.hasten.ingest.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads events from CSV whose header has the fields' names, in any letter case. */
public final class CsvEvents {

    private static final List<String> REQUIRED = List.of("time", "order", "type");
    private static final Set<String> NUMBERS = Set.of("percent", "done", "of");
    private static final Pattern MAP_COLUMN = Pattern.compile("(?i)(labels|planned)\\.(.+)");
    private static final Pattern HEADER_WORD = Pattern.compile("(?i)\\b(order|type)\\b");
    private static final Pattern SEPARATOR = Pattern.compile("[,;\t|]");
    private static final int HEADER_CHARS = 1 << 16;

    private final String name;
    private final Events events;
    private final EventSink sink;
    private final List<@Nullable Column> columns = new ArrayList<>();
    private char separator = ',';

    /** A field, and for {@code labels} and {@code planned} the key within it. */
    private record Column(String field, @Nullable String key) {}

    public CsvEvents(String name, ReadOptions options, EventSink sink) {
        this.name = name;
        this.sink = sink;
        events = new Events(options.zone(), sink);
    }

    /** Reads every row. A bad row is rejected; a file with no usable header is a {@link BadFileException}. */
    public void read(BufferedReader text) throws IOException {
        text.mark(1);
        if (text.read() != '\uFEFF') {
            text.reset();
        }
        separator = separator(text);
        CsvReader.CsvReaderBuilder builder = CsvReader.builder()
                .fieldSeparator(separator)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(true);
        long line = 1;
        CsvRecord first = null;
        try {
            for (CsvRecord row : builder.ofCsvRecord(text)) {
                line = row.getStartingLineNumber();
                if (row.getFields().stream().allMatch(String::isBlank)) {
                    continue;
                }
                first = first == null ? row : first;
                if (columns.isEmpty()) {
                    readHeader(row, first);
                } else {
                    readRow(row);
                }
            }
        } catch (CsvParseException e) {
            throw new BadFileException(
                    name + ":" + (line + 1),
                    "The quotes about here do not pair up."
                            + " Put quotes around the whole cell, and double any quote inside it.");
        }
        if (columns.isEmpty() && first != null) {
            throw noHeader(first);
        }
    }

    /** The separator of the first line that names the {@code order} column. */
    private static char separator(BufferedReader text) throws IOException {
        char[] head = new char[HEADER_CHARS];
        text.mark(HEADER_CHARS);
        String start = new String(head, 0, Math.max(0, text.read(head)));
        text.reset();
        String header = start.lines()
                .filter(HEADER_WORD.asPredicate().and(SEPARATOR.asPredicate()))
                .findFirst()
                .orElse(start);
        return Stream.of(',', ';', '\t', '|')
                .max(Comparator.comparingLong(
                        mark -> header.chars().filter(c -> c == mark).count()))
                .orElseThrow();
    }

    /** Takes a row as the header if it names the required fields. A few rows above it may hold a title. */
    private void readHeader(CsvRecord row, CsvRecord first) {
        List<@Nullable Column> found = row.getFields().stream()
                .<@Nullable Column>map(CsvEvents::column)
                .toList();
        if (REQUIRED.stream().allMatch(field -> found.contains(new Column(field, null)))) {
            for (int i = 0; i < found.size(); i++) {
                if (found.get(i) != null && found.indexOf(found.get(i)) < i) {
                    throw new BadFileException(
                            place(row),
                            "Two columns are headed " + Spelling.quote(row.getField(i)) + ". Rename or remove one.");
                }
            }
            columns.addAll(found);
        } else if (row.getFields().stream().filter(cell -> !cell.isBlank()).count() >= REQUIRED.size()
                || row.getStartingLineNumber() > 20) {
            throw noHeader(row.getFieldCount() >= first.getFieldCount() ? row : first);
        }
    }

    private BadFileException noHeader(CsvRecord row) {
        List<String> missing = REQUIRED.stream()
                .filter(field ->
                        row.getFields().stream().noneMatch(cell -> new Column(field, null).equals(column(cell))))
                .toList();
        return new BadFileException(
                place(row),
                "The header has no column `" + String.join("`, `", missing) + "`; it reads " + Spelling.quote(join(row))
                        + ". An event log is JSON Lines, Avro, or CSV with the columns `time`, `order` and `type`.");
    }

    private static @Nullable Column column(String header) {
        Matcher map = MAP_COLUMN.matcher(header.strip());
        if (map.matches()) {
            return new Column(map.group(1).toLowerCase(Locale.ROOT), map.group(2));
        }
        String plain = header.replaceAll("[\\s_\\u00A0\\uFEFF-]", "");
        return Event.FIELDS.stream()
                .filter(plain::equalsIgnoreCase)
                .findFirst()
                .map(field -> new Column(field, null))
                .orElse(null);
    }

    private void readRow(CsvRecord row) {
        Origin origin = new Origin(place(row), join(row).getBytes(UTF_8));
        ObjectNode fields = JsonNodeFactory.instance.objectNode();
        for (int i = 0; i < row.getFieldCount(); i++) {
            String cell = row.getField(i);
            Column column = i < columns.size() ? columns.get(i) : null;
            String fault = cell.isBlank() ? null : fault(i, cell, column);
            if (fault != null) {
                sink.reject(Rejection.of(Rejection.Code.UNREADABLE, fault, origin, null));
                return;
            }
            if (column == null || cell.isBlank()) {
                continue;
            }
            if (column.key() == null) {
                fields.put(
                        column.field(),
                        separator == ';' && NUMBERS.contains(column.field()) ? cell.replace(',', '.') : cell);
            } else if (!fields.path(column.field()).isTextual()) {
                fields.withObjectProperty(column.field()).put(column.key(), cell);
            }
        }
        events.read(fields, origin);
    }

    private @Nullable String fault(int index, String cell, @Nullable Column column) {
        if (index >= columns.size()) {
            return "The row has more cells than the header's " + columns.size()
                    + ". Put quotes around a cell that contains `" + separator + "`.";
        }
        if (cell.indexOf('\n') >= 0
                && cell.lines()
                        .skip(1)
                        .anyMatch(
                                line -> line.chars().filter(c -> c == separator).count() >= columns.size() - 1)) {
            return "A quote opens in this row and takes in " + cell.lines().count()
                    + " lines, so none of them is read. Close or remove the quote.";
        }
        return column != null && cell.indexOf('\uFFFD') >= 0
                ? "The row has bytes that are not text in the file's encoding. Save it as UTF-8, or give --encoding."
                : null;
    }

    private String join(CsvRecord row) {
        StringJoiner line = new StringJoiner(String.valueOf(separator));
        for (String cell : row.getFields()) {
            boolean quoted = cell.indexOf(separator) >= 0 || cell.indexOf('"') >= 0 || cell.indexOf('\n') >= 0;
            line.add(quoted ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
        }
        return line.toString();
    }

    private String place(CsvRecord row) {
        return name + ":" + row.getStartingLineNumber();
    }
}
