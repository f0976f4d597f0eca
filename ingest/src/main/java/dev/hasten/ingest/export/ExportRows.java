package dev.hasten.ingest.export;

import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.table.Table;
import dev.hasten.ingest.text.Source;
import dev.hasten.ingest.text.TextBytes;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/**
 * Reads the rows of an export, with each cell under its {@linkplain #key header's key}. XES becomes a row for each
 * event.
 */
final class ExportRows implements Table.Layout {
    private static final int LEAST_COLUMNS = 3;

    private final List<String> required;

    private ExportRows(List<String> required) {
        this.required = required;
    }

    /** A header as rows have it, whatever its letter case and its spaces. */
    static String key(String header) {
        return Table.plain(header);
    }

    /** Hands over the rows under the first header that has some columns. */
    static void read(Source source, String name, ReadOptions options, List<String> required, Consumer<Table.Row> rows)
            throws IOException {
        if (TextBytes.isXml(source.head())) {
            XesRows.read(source, name, rows);
            return;
        }
        ReadOptions plain = new ReadOptions(
                options.zone(), options.encoding(), options.mapping(), Dialect.UNKNOWN, options.warnings());
        Table.read(source, name, plain, new ExportRows(required), rows);
    }

    @Override
    public String field(String header) {
        return key(header);
    }

    @Override
    public List<String> missing(Collection<String> fields) {
        if (required.isEmpty()) {
            return fields.stream().filter(field -> field.matches(".*\\p{L}.*")).count() >= LEAST_COLUMNS
                    ? List.of()
                    : List.of("order");
        }
        return required.stream().filter(column -> !fields.contains(key(column))).toList();
    }

    @Override
    public String expected() {
        return "An export has a row for each order with its dates, or a row for each activity with its order and time.";
    }

    @Override
    public boolean takesColumnOption() {
        return false;
    }
}
