package dev.hasten.ingest.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.ingest.ReadOptions;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** Opens files that may be compressed, and tells how their text is encoded. */
public final class TextBytes {
    private static final int BUFFER = 1 << 16;
    private static final int SAMPLE = 1 << 16;

    /** A pattern for any byte-order mark, or none, at the start of a {@link Source#head}. */
    public static final String MARK = "[\\xEF\\xBB\\xBF\\xFE\\xFF]{0,3}";

    private static final Pattern XML = Pattern.compile(MARK + "\\s*+<[?!\\w]");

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

    /** Whether a file with this {@link Source#head} is XML, which declares its own encoding. */
    public static boolean isXml(String head) {
        return XML.matcher(head).lookingAt();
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
     * taken to be in the likeliest Windows code page, with a warning. Text with a few bad bytes is still UTF-8, so that
     * they spoil only their lines.
     */
    public static Charset charset(InputStream text, String name, ReadOptions options) throws IOException {
        BufferedInputStream in = new BufferedInputStream(text, BUFFER);
        Charset marked = marked(Arrays.copyOf(peek(in, 4), 4), peek(in, 4).length);
        if (marked != null) {
            return marked;
        }
        if (options.encoding() != null) {
            return options.encoding();
        }
        byte[] sample = foreignWords(in);
        String asUtf8 = new String(sample, UTF_8);
        long bad = asUtf8.chars().filter(c -> c == '\uFFFD').count();
        if (2 * bad <= asUtf8.chars().filter(c -> c >= 0x80).count()) {
            return UTF_8;
        }
        Charset page = CodePages.likeliest(sample);
        options.warnings()
                .accept(name + " is not UTF-8, so it is read as " + page.name().replace("windows", "Windows")
                        + ". If names look wrong, give --encoding.");
        return page;
    }

    /**
     * The first distinct words that are not all ASCII, with spaces between them. A word ends at a byte below {@code @},
     * since no supported encoding uses those within a character of several bytes.
     */
    private static byte[] foreignWords(InputStream in) throws IOException {
        Set<String> words = new LinkedHashSet<>();
        byte[] word = new byte[256];
        byte[] buffer = new byte[BUFFER];
        int length = 0;
        int total = 0;
        boolean foreign = false;
        for (int count = 0; count >= 0 && total < SAMPLE; ) {
            count = in.read(buffer);
            for (int i = 0; i < Math.max(1, count); i++) {
                byte c = count < 0 ? 0 : buffer[i];
                if (c < 0 || c >= '@') {
                    word[Math.min(length++, word.length - 1)] = c;
                    foreign |= c < 0;
                    continue;
                }
                if (foreign
                        && words.add(new String(word, 0, Math.min(length, word.length), StandardCharsets.ISO_8859_1))) {
                    total += length;
                }
                length = 0;
                foreign = false;
            }
        }
        return String.join(" ", words).getBytes(StandardCharsets.ISO_8859_1);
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
