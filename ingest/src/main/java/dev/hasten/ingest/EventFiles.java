package dev.hasten.ingest;

import dev.hasten.ingest.internal.CsvEvents;
import dev.hasten.ingest.internal.TextBytes;
import dev.hasten.schemas.Avro;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Events;
import dev.hasten.schemas.Json;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Reads event logs as they lie: JSON, CSV, Avro or EPCIS, told apart by content, and gzipped or not. */
public final class EventFiles {
    /** The path that stands for standard input. */
    public static final Path STANDARD_INPUT = Path.of("-");

    private static final int HEAD_BYTES = 1 << 14;
    private static final Pattern XML = Pattern.compile("[\\xEF\\xBB\\xBF\\xFE\\xFF]{0,3}\\s*+<[?!\\w]");
    private static final Pattern EPCIS =
            Pattern.compile("(?<!\\\\)\"(epcisBody\"\\s*+:|type\"\\s*+:\\s*+\"EPCIS(Query)?Document\")");
    private static final Pattern JSON =
            Pattern.compile("\\A\\uFEFF?\\s*[\\[{]|^\\uFEFF?\\s*\\{\\s*\"", Pattern.MULTILINE);

    private EventFiles() {}

    /**
     * Hands every item of a log to the sink, in the file's order.
     *
     * @throws BadFileException if the file as a whole cannot be read
     */
    public static void read(Path file, ReadOptions options, EventSink sink) {
        try {
            if (Files.isRegularFile(file)) {
                read(() -> TextBytes.open(file), file.toString(), false, options, sink);
                return;
            }
            // A pipe can be read only once, and telling the encoding takes a reading of its own.
            Path copy = Files.createTempFile("hasten-", ".log");
            boolean standard = file.equals(STANDARD_INPUT);
            try (InputStream in = standard ? System.in : Files.newInputStream(file);
                    OutputStream out = Files.newOutputStream(copy)) {
                in.transferTo(out);
                read(() -> TextBytes.open(copy), standard ? "stdin" : file.toString(), false, options, sink);
            } finally {
                Files.delete(copy);
            }
        } catch (IOException e) {
            throw BadFileException.of(file, e);
        }
    }

    /**
     * The same for a log in memory, such as a request's body.
     *
     * @param epcis whether it must be an EPCIS document
     */
    public static void read(byte[] log, String name, boolean epcis, ReadOptions options, EventSink sink) {
        try {
            read(() -> new BufferedInputStream(new ByteArrayInputStream(log)), name, epcis, options, sink);
        } catch (IOException e) {
            throw new BadFileException(name, "It cannot be read: " + Json.complaint(e) + ". Send it again.");
        }
    }

    private interface Source {
        BufferedInputStream open() throws IOException;
    }

    private static void read(Source source, String name, boolean epcis, ReadOptions options, EventSink sink)
            throws IOException {
        try (BufferedInputStream in = source.open()) {
            byte[] head = TextBytes.peek(in, HEAD_BYTES);
            if (head.length == 0 && !epcis) {
                options.warnings().accept(name + " is empty. If it should hold events, export it again.");
                return;
            }
            if (Avro.isContainer(head) || Avro.isSingleObject(head)) {
                new Events(options.zone(), sink).readAvro(in, name);
                return;
            }
            if (new String(head, StandardCharsets.ISO_8859_1).startsWith("PK\3\4")) {
                throw new BadFileException(
                        name, "This is a zip archive or a spreadsheet. Unpack it, or save it as CSV.");
            }
            // XML declares its own encoding, and in UTF-16 every other byte of these marks is zero.
            String start = new String(head, StandardCharsets.ISO_8859_1).replace("\0", "");
            boolean xml = XML.matcher(start).lookingAt();
            if (xml || epcis || EPCIS.matcher(start).find()) {
                options.mapping().readEpcis(in, xml, name, options.zone(), sink);
                return;
            }
            Charset charset;
            try (InputStream again = source.open()) {
                charset = TextBytes.charset(again, name, options);
            }
            if (JSON.matcher(new String(head, charset)).find()) {
                new Events(options.zone(), sink, options.mapping()::translate)
                        .readJson(TextBytes.asUtf8(in, charset), name);
            } else {
                new CsvEvents(name, options, sink).read(new BufferedReader(new InputStreamReader(in, charset)));
            }
        }
    }
}
