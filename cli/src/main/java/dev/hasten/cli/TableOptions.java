package dev.hasten.cli;

import dev.hasten.cli.terminal.Terminal;
import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.mapping.Mapping;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that read tables and times, as people save them. */
class TableOptions extends FileOptions {
    @Option(
            names = "--zone",
            paramLabel = "ZONE",
            description = "The time zone of times that have none, such as Europe/Berlin.")
    @Nullable
    ZoneId zone;

    @Option(
            names = "--column",
            paramLabel = "FIELD=HEADER",
            description = "Read a field from another column, as in order=PO_NUMBER. May be repeated.")
    Map<String, String> columns = new LinkedHashMap<>();

    @Option(
            names = "--date-order",
            paramLabel = "dmy|mdy",
            description = "Whether 02/03/2026 has the day or the month first. Default: guessed from the file's"
                    + " other dates.")
    @Nullable
    DateOrder dateOrder;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark. Default: guessed from the file's other numbers.")
    @Nullable
    Mark decimal;

    @Option(
            names = "--end-of-day",
            description = "A due date or an estimated end without a time of day holds all that day.")
    boolean endOfDay;

    enum DateOrder {
        DMY,
        MDY
    }

    enum Mark {
        POINT,
        COMMA
    }

    @Override
    ReadOptions read(Terminal terminal) {
        return read(terminal, Mapping.NONE);
    }

    ReadOptions read(Terminal terminal, Mapping mapping) {
        Dialect dialect = new Dialect(
                dateOrder == null ? null : dateOrder == DateOrder.DMY,
                decimal == null ? null : decimal == Mark.COMMA,
                columns,
                endOfDay);
        return new ReadOptions(zone, encoding, mapping, dialect, terminal::warn);
    }
}
