package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.ingest.table.Spreadsheet;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A file of events that Hasten writes. It is CSV if its name ends in .csv, and otherwise JSON Lines. */
final class EventLog implements AutoCloseable {
    private static final List<String> COLUMNS = Event.FIELDS.stream()
            .filter(field -> !field.matches("labels|planned|guessedSince|retained|end|remaining"))
            .toList();

    private final OutputFile file;
    private final boolean csv;
    private final List<String> columns;

    EventLog(Path path, List<Path> inputs) {
        this(path, inputs, COLUMNS);
    }

    /** A log of a schedule's progress. As CSV it has further columns, for estimates and the data date. */
    static EventLog ofSchedule(Path path, List<Path> inputs) {
        return new EventLog(
                path,
                inputs,
                Stream.concat(COLUMNS.stream(), Stream.of("remaining", "labels.dataDate"))
                        .toList());
    }

    private EventLog(Path path, List<Path> inputs, List<String> columns) {
        this.columns = columns;
        file = new OutputFile(path, inputs);
        csv = path.toString().toLowerCase(Locale.ROOT).endsWith(".csv");
        if (csv) {
            writeRow(columns);
        }
    }

    void write(Event event) {
        if (!csv) {
            file.writeLine(event);
            return;
        }
        JsonNode fields = Json.tree(event);
        writeRow(columns.stream()
                .map(column -> fields.at("/" + column.replace('.', '/')))
                .map(cell -> cell.isNumber() ? (Object) cell.doubleValue() : cell.asText())
                .toList());
    }

    private void writeRow(List<?> cells) {
        file.write((Spreadsheet.row(cells) + "\n").getBytes(UTF_8));
    }

    void commit() {
        file.commit();
    }

    @Override
    public void close() {
        file.close();
    }
}
