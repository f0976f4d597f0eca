package dev.hasten.controller.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/**
 * How far a partition's state has taken in the events topic. It is stored with that state, in the same transactions.
 *
 * @param topic the topic's identity, since offsets mean nothing in a copy of it or in one that was made anew
 * @param next the offset of the first record not yet taken
 */
public record Position(String topic, long next) {
    /** Its key in the store. */
    public static final String KEY = "position";

    public static Position decode(byte[] bytes) {
        return new Position(
                new String(bytes, Long.BYTES, bytes.length - Long.BYTES, UTF_8),
                ByteBuffer.wrap(bytes).getLong());
    }

    byte[] encode() {
        byte[] identity = topic.getBytes(UTF_8);
        return ByteBuffer.allocate(Long.BYTES + identity.length)
                .putLong(next)
                .put(identity)
                .array();
    }
}
