package dev.hasten.ingest;

import dev.hasten.ingest.internal.CsvEvents;
import dev.hasten.ingest.internal.TextBytes;
import dev.hasten.schemas.Avro;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Events;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Reads event logs as they lie: JSON, CSV or Avro, told apart by content, and gzipped or not. */
public final class EventFiles {
    /** The path that stands for standard input. */
    public static final Path STANDARD_INPUT = Path.of("-");

    private static final int HEAD_BYTES = 1 << 14;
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
                read(file, file.toString(), options, sink);
                return;
            }
            // A pipe can be read only once, and telling the encoding takes a reading of its own.
            Path copy = Files.createTempFile("hasten-", ".log");
            boolean standard = file.equals(STANDARD_INPUT);
            try (InputStream in = standard ? System.in : Files.newInputStream(file);
                    OutputStream out = Files.newOutputStream(copy)) {
                in.transferTo(out);
                read(copy, standard ? "stdin" : file.toString(), options, sink);
            } finally {
                Files.delete(copy);
            }
        } catch (IOException e) {
            throw BadFileException.of(file, e);
        }
    }

    private static void read(Path file, String name, ReadOptions options, EventSink sink) throws IOException {
        try (BufferedInputStream in = TextBytes.open(file)) {
            byte[] head = TextBytes.peek(in, HEAD_BYTES);
            if (Avro.isContainer(head) || Avro.isSingleObject(head)) {
                new Events(options.zone(), sink).readAvro(in, name);
                return;
            }
            if (new String(head, StandardCharsets.ISO_8859_1).startsWith("PK\3\4")) {
                throw new BadFileException(
                        name, "This is a zip archive or a spreadsheet. Unpack it, or save it as CSV.");
            }
            Charset charset;
            try (InputStream again = TextBytes.open(file)) {
                charset = TextBytes.charset(again, name, options);
            }
            if (JSON.matcher(new String(head, charset)).find()) {
                new Events(options.zone(), sink).readJson(TextBytes.asUtf8(in, charset), name);
            } else {
                new CsvEvents(name, options, sink).read(new BufferedReader(new InputStreamReader(in, charset)));
            }
        }
    }
}
