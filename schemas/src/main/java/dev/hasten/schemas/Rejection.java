package dev.hasten.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.Base64;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Input that could not be read or applied.
 *
 * @param reason the cause and the remedy
 * @param origin where it came from
 * @param event the event's id, if it could be read
 * @param text the start of the input, for people to read
 * @param bytes the input in Base64; only its start if {@code size} is over 512 KiB, so that it fits in a message
 */
public record Rejection(
        Code code,
        String reason,
        String origin,
        @Nullable String order,
        @Nullable String event,
        String text,
        String bytes,
        int size) {
    /** The reason given to anyone who sends a {@code sharing} event. */
    public static final String SHARING_IS_INTERNAL =
            "`sharing` is for Hasten's own use. To change a pool's units, send `capacity`.";

    private static final int TEXT_BYTES = 4096;
    private static final int KEPT_BYTES = 512 * 1024;

    /** The sorts of cause, few enough to label a metric. */
    public enum Code {
        /** Not JSON, CSV or Avro. */
        UNREADABLE,
        /** A field is missing or wrong. */
        INVALID,
        TOO_LARGE,
        UNKNOWN_MODEL,
        /** It does not fit its order's model, as with an unknown activity. */
        NOT_IN_MODEL,
        /** Its order has another event with its id. */
        ID_CONFLICT,
        OUT_OF_TIME,
        NEVER_OPENED,
        /** A fault in Hasten itself. */
        FAILED;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Rejects input. {@code event} is what the input was read as, or null if it could not be read. */
    public static Rejection of(Code code, String reason, Origin origin, @Nullable Event event) {
        byte[] input = origin.bytes();
        return new Rejection(
                code,
                reason,
                origin.place(),
                event == null ? null : event.order(),
                event == null ? null : event.id(),
                new String(input, 0, Math.min(TEXT_BYTES, input.length), UTF_8),
                Base64.getEncoder().encodeToString(Arrays.copyOf(input, Math.min(KEPT_BYTES, input.length))),
                input.length);
    }
}
