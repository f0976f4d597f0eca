package dev.hasten.schemas.internal;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.EnumSet;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/** The records of an Avro container file. Unlike Avro's own reader, it notices a file that ends inside a block. */
public final class AvroContainer {
    private static final int SYNC_BYTES = 16;

    private final Tail in;
    private @Nullable DataFileStream<Object> records;
    private byte[] sync = {};

    public AvroContainer(InputStream in) {
        this.in = new Tail(in);
    }

    /** The next record's fields, or null after the last. */
    public @Nullable JsonNode next() throws IOException {
        try {
            if (records == null) {
                sync = in.headerSync();
                records = new DataFileStream<>(in, new GenericDatumReader<>());
                requireOrder(records.getSchema());
            }
            if (records.hasNext()) {
                return AvroTrees.toJson(records.next(), records.getSchema());
            }
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError | NoClassDefFoundError e) {
            boolean codec = e instanceof NoClassDefFoundError
                    || String.valueOf(e.getMessage()).contains("codec");
            throw new IOException(
                    codec
                            ? "its compression is not one of deflate, snappy, zstandard and bzip2"
                            : "it is damaged or cut short",
                    e);
        }
        if (!Arrays.equals(in.last, sync)) {
            throw new EOFException();
        }
        return null;
    }

    /**
     * Refuses a file whose records have no {@code order} field. That gives one rejection in place of one for each
     * record. It also rules out records of zero bytes, of which a small file could hold any number.
     */
    private static void requireOrder(Schema schema) throws IOException {
        Schema.Field order = schema.getType() == Schema.Type.RECORD ? schema.getField("order") : null;
        if (order == null
                || EnumSet.of(Schema.Type.NULL, Schema.Type.RECORD, Schema.Type.FIXED)
                        .contains(order.schema().getType())) {
            throw new IOException("its records have no `order` that is text or a number");
        }
    }

    /** Remembers the last bytes read: a whole file ends with the marker that ends its header. */
    private static final class Tail extends BufferedInputStream {
        private static final int HEADER_LIMIT = 1 << 24;
        final byte[] last = new byte[SYNC_BYTES];

        Tail(InputStream in) {
            super(in);
        }

        byte[] headerSync() throws IOException {
            mark(HEADER_LIMIT);
            Decoder header = DecoderFactory.get().directBinaryDecoder(this, null);
            header.skipFixed(Integer.BYTES);
            for (long entries = header.skipMap(); entries > 0; entries = header.skipMap()) {
                for (long i = 0; i < 2 * entries; i++) {
                    header.skipBytes();
                }
            }
            byte[] marker = new byte[SYNC_BYTES];
            header.readFixed(marker);
            reset();
            return marker;
        }

        @Override
        public synchronized int read(byte[] into, int offset, int length) throws IOException {
            int count = super.read(into, offset, length);
            int fresh = Math.max(0, Math.min(count, SYNC_BYTES));
            System.arraycopy(last, fresh, last, 0, SYNC_BYTES - fresh);
            System.arraycopy(into, offset + Math.max(0, count) - fresh, last, SYNC_BYTES - fresh, fresh);
            return count;
        }
    }
}
