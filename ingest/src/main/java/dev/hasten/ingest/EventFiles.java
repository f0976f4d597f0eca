package dev.hasten.ingest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.hasten.ingest.edi.EdiMessages;
import dev.hasten.ingest.export.ExportReader;
import dev.hasten.ingest.feed.MessageFiles;
import dev.hasten.ingest.internal.EventColumns;
import dev.hasten.ingest.mapping.Mapping;
import dev.hasten.ingest.table.LocalFormats;
import dev.hasten.ingest.table.Table;
import dev.hasten.ingest.table.Workbook;
import dev.hasten.ingest.text.Source;
import dev.hasten.ingest.text.TextBytes;
import dev.hasten.schemas.Avro;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/** Reads event logs in JSON, CSV, xlsx, Avro, EPCIS or EDI, gzipped or not. The content tells the format. */
public final class EventFiles {
    /** The path that stands for standard input. */
    public static final Path STANDARD_INPUT = Path.of("-");

    private static final Pattern EPCIS =
            Pattern.compile("(?<!\\\\)\"(epcisBody\"\\s*+:|type\"\\s*+:\\s*+\"EPCIS(Query)?Document\")");
    private static final Pattern JSON = Pattern.compile(
            "\\A" + TextBytes.MARK + "\\s*(\\{|\\[\\s*([{\\]]|\\z))|^" + TextBytes.MARK + "\\s*\\{\\s*\"",
            Pattern.MULTILINE);

    private EventFiles() {}

    /**
     * Hands every item of a log to the sink, in the file's order.
     *
     * @throws BadFileException if the file as a whole cannot be read
     */
    public static void read(Path file, ReadOptions options, EventSink sink) {
        Source.read(file, (source, name) -> {
            read(source, name, false, options, sink);
            return name;
        });
    }

    /** Hands over a file's messages as a mapping's feeds would see them. What is unreadable is rejected to the sink. */
    public static void readMessages(
            Path file, ReadOptions options, EventSink sink, BiConsumer<JsonNode, Origin> messages) {
        Source.read(file, (source, name) -> {
            MessageFiles.read(source, name, isJson(source.head()), options, sink, messages);
            return name;
        });
    }

    private static boolean isJson(String start) {
        return !Workbook.isZip(start) && JSON.matcher(start).find();
    }

    /**
     * Reads a log in memory, such as a request's body. It may not be a workbook, which can unpack to any size.
     *
     * @param epcis whether it must be an EPCIS document
     */
    public static void read(byte[] log, String name, boolean epcis, ReadOptions options, EventSink sink) {
        try {
            if (Workbook.isZip(Source.of(log).head())) {
                throw new BadFileException(
                        name, "This is a zip archive or a spreadsheet. Unpack it, or save it as CSV.");
            }
            read(Source.of(log), name, epcis, options, sink);
        } catch (IOException e) {
            throw new BadFileException(name, "It cannot be read: " + Json.complaint(e) + ". Send it again.");
        }
    }

    private static void read(Source source, String name, boolean epcis, ReadOptions options, EventSink sink)
            throws IOException {
        String start = source.head();
        try (BufferedInputStream in = source.open()) {
            byte[] head = TextBytes.peek(in, 16);
            boolean xml = TextBytes.isXml(start);
            if (head.length == 0 && !epcis) {
                options.warnings().accept(name + " is empty. If it should hold events, export it again.");
            } else if (!epcis && EdiMessages.starts(start)) {
                readFeed(source, name, false, options, sink);
            } else if (options.mapping().takesEvents() && (Avro.isContainer(head) || Avro.isSingleObject(head))) {
                new Events(options.zone(), sink).readAvro(in, name);
            } else if (!epcis && isExport(start, options)) {
                ExportReader export =
                        new ExportReader(options.mapping().export().orElseThrow(), sink);
                export.read(source, name, options);
                export.send(sink);
            } else if (xml || epcis || EPCIS.matcher(start).find()) {
                options.mapping().readEpcis(in, xml, name, options.zone(), sink);
            } else if (!options.mapping().takesEvents() || (options.mapping().hasFeeds() && !hasEventColumns(start))) {
                readFeed(source, name, isJson(start), options, sink);
            } else {
                readOwnEvents(source, name, isJson(start), options, sink);
            }
        }
    }

    /** Reads JSON or a table with Hasten's own fields. An ambiguous date or number makes it read the file twice. */
    private static void readOwnEvents(Source source, String name, boolean json, ReadOptions options, EventSink sink)
            throws IOException {
        EventSink discard = EventSink.of((event, origin) -> {}, rejection -> {});
        LocalFormats formats = new LocalFormats(options.dialect(), survey -> {
            try {
                readText(source, name, json, options.quiet(), survey, discard);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        readText(source, name, json, options, formats, sink);
    }

    /** If the mapping has an {@code export}, any file is one, except for JSON, EPCIS and a table of events. */
    private static boolean isExport(String start, ReadOptions options) {
        if (options.mapping().export().isEmpty()) {
            return false;
        }
        if (Workbook.isZip(start)) {
            return true;
        }
        if (TextBytes.isXml(start)) {
            return start.contains("<log");
        }
        return !JSON.matcher(start).find() && !hasEventColumns(start);
    }

    private static boolean hasEventColumns(String start) {
        List<String> header =
                List.of(Table.plain(start.lines().findFirst().orElse("")).split("[^a-z]+", -1));
        return !JSON.matcher(start).find() && header.containsAll(List.of("time", "order", "type"));
    }

    private static void readFeed(Source source, String name, boolean json, ReadOptions options, EventSink sink)
            throws IOException {
        Mapping mapping = options.mapping();
        if (!mapping.hasFeeds() && EdiMessages.starts(source.head())) {
            throw new BadFileException(
                    name,
                    "EDI needs rules that map its codes to activities. Give --mapping a"
                            + " file with `feeds`, such as those in examples/mappings.");
        }
        Map<String, JsonNode> beside = Map.of("_file", TextNode.valueOf(name.replaceFirst("^.*[/\\\\]", "")));
        Events others = new Events(options.zone(), sink, mapping::translate);
        MessageFiles.read(source, name, json, options, sink, (message, origin) -> {
            if (!mapping.readFeed(message, beside, origin, options.zone(), sink)) {
                others.read(message, origin);
            }
        });
    }

    private static void readText(
            Source source, String name, boolean json, ReadOptions options, LocalFormats formats, EventSink sink)
            throws IOException {
        EventColumns columns = new EventColumns(
                options.dialect(), formats, warning -> options.warnings().accept(name + ": " + warning));
        if (json) {
            try (InputStream in = TextBytes.asUtf8(source.open(), source.charset(name, options))) {
                new Events(options.zone(), sink, item -> {
                            List<JsonNode> events = options.mapping().translate(item);
                            return events.size() == 1
                                    ? List.of(columns.of(events.get(0)))
                                    : events.stream().map(columns::of).toList();
                        })
                        .readJson(in, name);
            }
            return;
        }
        Events events = new Events(options.zone(), sink);
        Table.read(source, name, options, columns, row -> {
            try {
                events.read(columns.of(row), row.origin());
            } catch (BadEventException e) {
                sink.reject(Rejection.of(e.code(), String.valueOf(e.getMessage()), row.origin(), null));
            }
        });
    }
}
