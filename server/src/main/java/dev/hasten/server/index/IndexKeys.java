package dev.hasten.server.index;

import java.nio.ByteBuffer;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The keys of the {@link Index}. The first byte says what a key is for. Numbers take eight bytes, big-endian, so that
 * keys sort by them.
 *
 * <pre>
 * s  order                                 a status
 * o  key of the result                     a result
 * d  length of the order, order, offset    a decision
 * r  time, partition, offset               a rejection
 * </pre>
 *
 * <p>{@link TopicMirror} keeps its positions in the same file, under {@code p} and {@code t}.
 */
final class IndexKeys {
    static final byte[] STATUS = {'s'};
    static final byte[] RESULT = {'o'};
    static final byte[] REJECTED = {'r'};
    private static final byte[] DECISION = {'d'};

    private IndexKeys() {}

    /** The prefix of an order's decisions. The length keeps those of PO-1 apart from those of PO-10. */
    static byte[] decisionsOf(byte[] order) {
        return join(append(DECISION, order.length), order);
    }

    static byte[] rejection(ConsumerRecord<?, ?> record) {
        return append(append(append(REJECTED, record.timestamp()), record.partition()), record.offset());
    }

    static Instant timeOfRejection(byte[] key) {
        return Instant.ofEpochMilli(ByteBuffer.wrap(key).getLong(REJECTED.length));
    }

    static byte[] append(byte[] start, long number) {
        return ByteBuffer.allocate(start.length + Long.BYTES)
                .put(start)
                .putLong(number)
                .array();
    }

    static byte[] join(byte[] start, byte[] end) {
        return ByteBuffer.allocate(start.length + end.length)
                .put(start)
                .put(end)
                .array();
    }
}
