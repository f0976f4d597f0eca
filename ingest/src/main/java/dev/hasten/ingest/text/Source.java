package dev.hasten.ingest.text;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ReadOptions;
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

/** Bytes that can be read more than once. Finding a file's encoding or its order of dates takes an extra pass. */
public interface Source {
    BufferedInputStream open() throws IOException;

    /** What is done with a source; {@code name} stands for it in messages. */
    interface Reading<T> {
        T read(Source source, String name) throws IOException;
    }

    /** Bytes in memory. */
    static Source of(byte[] bytes) {
        return () -> new BufferedInputStream(new ByteArrayInputStream(bytes));
    }

    /** Reads a file, unpacked if it is gzip. A pipe, or {@code -} for standard input, is copied first. */
    static <T> T read(Path file, Reading<T> reading) {
        try {
            if (Files.isRegularFile(file)) {
                return reading.read(() -> TextBytes.open(file), file.toString());
            }
            Path copy = Files.createTempFile("hasten-", ".copy");
            boolean standard = file.toString().equals("-");
            try (InputStream in = standard ? System.in : Files.newInputStream(file);
                    OutputStream out = Files.newOutputStream(copy)) {
                in.transferTo(out);
                return reading.read(() -> TextBytes.open(copy), standard ? "stdin" : file.toString());
            } finally {
                Files.delete(copy);
            }
        } catch (IOException e) {
            throw BadFileException.of(file, e);
        }
    }

    /** The first 16 KiB, one character for each byte, to tell the format by. Zero bytes, as in UTF-16, are dropped. */
    default String head() throws IOException {
        try (InputStream in = open()) {
            return new String(in.readNBytes(1 << 14), StandardCharsets.ISO_8859_1).replace("\0", "");
        }
    }

    /** The encoding of its text. */
    default Charset charset(String name, ReadOptions options) throws IOException {
        try (InputStream in = open()) {
            return TextBytes.charset(in, name, options);
        }
    }

    /** Its text, after any byte-order mark. */
    default BufferedReader text(Charset charset) throws IOException {
        BufferedReader text = new BufferedReader(new InputStreamReader(open(), charset));
        text.mark(1);
        if (text.read() != '\uFEFF') {
            text.reset();
        }
        return text;
    }

    /** A file's name without its folder and its ending. */
    public static String stem(String source) {
        return source.replaceAll("^.*[/\\\\]|(?<=[^/\\\\])\\.[^./\\\\]*(\\.gz)?$", "");
    }
}
