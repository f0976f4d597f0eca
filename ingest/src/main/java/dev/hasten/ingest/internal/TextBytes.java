package dev.hasten.ingest.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.ingest.ReadOptions;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** Opens files that may be compressed, and tells how their text is encoded. */
public final class TextBytes {
    private static final int BUFFER = 1 << 16;
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    private TextBytes() {}

    /** A file's bytes, unpacked if it is gzip. */
    public static BufferedInputStream open(Path file) throws IOException {
        BufferedInputStream in = new BufferedInputStream(Files.newInputStream(file), BUFFER);
        try {
            byte[] head = peek(in, 2);
            boolean gzip = head.length == 2 && head[0] == 0x1F && head[1] == (byte) 0x8B;
            return gzip ? new BufferedInputStream(new GZIPInputStream(in, BUFFER), BUFFER) : in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** The next bytes, which stay unread. */
    public static byte[] peek(BufferedInputStream in, int count) throws IOException {
        in.mark(count);
        byte[] head = in.readNBytes(count);
        in.reset();
        return head;
    }

    /**
     * Tells a text's encoding, reading all of it if need be. Text that is mostly not UTF-8 where it is not ASCII is
     * taken as Windows-1252, with a warning. Text with a few bad bytes is still UTF-8, so that they spoil only their
     * lines.
     */
    public static Charset charset(InputStream text, String name, ReadOptions options) throws IOException {
        BufferedInputStream in = new BufferedInputStream(text, BUFFER);
        Charset marked = marked(Arrays.copyOf(peek(in, 4), 4), peek(in, 4).length);
        if (marked != null || options.encoding() != null) {
            return marked != null ? marked : requireNonNull(options.encoding());
        }
        long good = 0;
        long bad = 0;
        Reader reader = new InputStreamReader(in, UTF_8);
        char[] chars = new char[BUFFER];
        for (int count = reader.read(chars); count >= 0; count = reader.read(chars)) {
            for (int i = 0; i < count; i++) {
                if (chars[i] >= 0x80) {
                    bad += chars[i] == '\uFFFD' ? 1 : 0;
                    good += chars[i] == '\uFFFD' ? 0 : 1;
                }
            }
        }
        if (bad <= good) {
            return UTF_8;
        }
        options.warnings()
                .accept(name + " is not UTF-8, so it is read as Windows-1252. If names look wrong, give --encoding.");
        return WINDOWS;
    }

    /** The encoding that a byte-order mark, or the zero bytes of wide characters, give away. */
    private static @Nullable Charset marked(byte[] head, int length) {
        int word = ByteBuffer.wrap(head).getInt();
        if (length == 4 && (word == 0xFFFE0000 || word == 0x0000FEFF)) {
            return Charset.forName("UTF-32");
        }
        if (word >>> 16 == 0xFFFE || word >>> 16 == 0xFEFF) {
            return StandardCharsets.UTF_16;
        }
        if (length == 4 && (head[0] == 0) != (head[1] == 0) && (head[0] == 0) == (head[2] == 0)) {
            return head[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
        }
        return word >>> 8 == 0xEFBBBF ? UTF_8 : null;
    }

    /** The same text in UTF-8. */
    public static InputStream asUtf8(InputStream in, Charset charset) throws IOException {
        return charset.equals(UTF_8)
                ? in
                : ReaderInputStream.builder()
                        .setReader(new InputStreamReader(in, charset))
                        .setCharset(UTF_8)
                        .get();
    }
}
