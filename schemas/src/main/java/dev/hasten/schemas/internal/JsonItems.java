package dev.hasten.schemas.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Cuts UTF-8 JSON into its events without parsing them, whether it is one object, an array or JSON Lines. A parser
 * cannot go on after a syntax error. This class can, so one bad line costs only one event.
 *
 * <p>An item that lacks its end is cut off at a line break inside a string, or before the next line that starts with a
 * brace which is indented no further than the item's own.
 */
public final class JsonItems {
    /** The most bytes that are kept of an item. */
    public static final int KEPT = 1 << 20;

    private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

    private final InputStream in;
    private final byte[] buffer;
    private int at;
    private int end;
    private byte[] item = new byte[256];
    private int length;
    private long line = 1;
    private long itemLine = 1;
    private int column;
    private boolean inArray;

    /** Items of a stream. */
    public JsonItems(InputStream in) {
        this.in = in;
        buffer = new byte[1 << 16];
    }

    /** Items of a message. */
    public JsonItems(byte[] message) {
        in = InputStream.nullInputStream();
        buffer = message;
        at = markLength(message);
        end = message.length;
    }

    /** Whether the first thing in these bytes opens an object or an array. */
    public static boolean startsJson(byte[] bytes) {
        int first = markLength(bytes);
        while (first < bytes.length && isSpace(bytes[first])) {
            first++;
        }
        return first < bytes.length && (bytes[first] == '{' || bytes[first] == '[');
    }

    private static int markLength(byte[] bytes) {
        int mark = BYTE_ORDER_MARK.length;
        return bytes.length >= mark && Arrays.equals(bytes, 0, mark, BYTE_ORDER_MARK, 0, mark) ? mark : 0;
    }

    private static boolean isSpace(int c) {
        return c == ' ' || c == '\n' || c == '\r' || c == '\t';
    }

    /** The next item, of which at most 1 MiB is kept; null at the end. */
    public byte @Nullable [] next() throws IOException {
        byte[] found = nextOrMark();
        while (Arrays.equals(found, BYTE_ORDER_MARK)) {
            found = nextOrMark();
        }
        return found;
    }

    private byte @Nullable [] nextOrMark() throws IOException {
        int c = peek();
        while (isSpace(c) || c == ',' || c == (inArray ? ']' : '[')) {
            inArray = c == '[' || (inArray && c != ']');
            take();
            c = peek();
        }
        if (c < 0) {
            return null;
        }
        length = 0;
        itemLine = line;
        if (c == '{') {
            takeObject();
        } else {
            takeStray();
        }
        while (length > 0 && isSpace(item[length - 1])) {
            length--;
        }
        return Arrays.copyOf(item, length);
    }

    /** The line on which the last item began. */
    public long line() {
        return itemLine;
    }

    /** Whether the input ended inside an array. */
    public boolean cutShort() {
        return inArray;
    }

    private void takeObject() throws IOException {
        int indent = column;
        int depth = 0;
        boolean inString = false;
        boolean escaped = false;
        boolean lineStart = false;
        for (int c = peek(); c >= 0; c = peek()) {
            boolean lineBreak = c == '\n' || c == '\r';
            if (inString ? lineBreak : (c == '{' && lineStart && column <= indent)) {
                return;
            }
            take();
            lineStart = lineBreak || (lineStart && isSpace(c));
            if (inString) {
                inString = escaped || c != '"';
                escaped = !escaped && c == '\\';
            } else if (c == '"') {
                inString = true;
            } else if (c == '{') {
                depth++;
            } else if (c == '}' && --depth == 0) {
                return;
            }
        }
    }

    /** Takes the rest of a line that is no object; or a byte-order mark, which joined files have in their middle. */
    private void takeStray() throws IOException {
        int last = 0;
        for (int c = peek(); c >= 0 && c != '\n' && c != '\r'; c = peek()) {
            if (inArray && (c == ']' || (c == '{' && last == ','))) {
                return;
            }
            take();
            last = isSpace(c) ? last : c;
            if (length == BYTE_ORDER_MARK.length && markLength(item) > 0) {
                column = 0;
                return;
            }
        }
        // A log line such as "[warning] ..." opened no array.
        inArray &= last != ']';
    }

    private int peek() throws IOException {
        if (at == end) {
            at = 0;
            end = Math.max(0, in.read(buffer));
        }
        return at < end ? buffer[at] & 0xFF : -1;
    }

    private void take() throws IOException {
        byte c = buffer[at++];
        if (length < KEPT) {
            item = length < item.length ? item : Arrays.copyOf(item, 2 * length);
            item[length++] = c;
        }
        column++;
        if (c == '\n' || (c == '\r' && peek() != '\n')) {
            line++;
            column = 0;
        }
    }
}
