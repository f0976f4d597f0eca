package dev.hasten.schemas;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.schemas.internal.AvroTrees;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.message.MissingSchemaException;

/** The Avro form of events, decisions and status records: single-object encoding, and container files. */
public final class Avro {
    /** The marker and the schema's fingerprint. */
    static final int SINGLE_OBJECT_HEADER = 10;

    private static final byte[] CONTAINER = {'O', 'b', 'j', 1};
    private static final Map<Class<?>, Codec> CODECS = new ConcurrentHashMap<>();

    private Avro() {}

    private record Codec(Schema schema, BinaryMessageEncoder<Object> encoder, BinaryMessageDecoder<Object> decoder) {
        static Codec of(Class<?> type) {
            return CODECS.computeIfAbsent(type, key -> {
                String name = type.getSimpleName().toLowerCase(Locale.ROOT);
                Schema schema = new Schema.Parser().parse(Schemas.text(name));
                BinaryMessageDecoder<Object> decoder = new BinaryMessageDecoder<>(GenericData.get(), schema);
                Schemas.earlier(name).forEach(text -> decoder.addSchema(new Schema.Parser().parse(text)));
                return new Codec(schema, new BinaryMessageEncoder<>(GenericData.get(), schema), decoder);
            });
        }
    }

    /** The schema of {@link Event}, {@link Decision} or {@link Status}. */
    public static Schema schema(Class<? extends Record> type) {
        return Codec.of(type).schema();
    }

    /** A message as a generic Avro record. */
    public static GenericRecord generic(Record message) {
        return (GenericRecord) requireNonNull(AvroTrees.toAvro(Json.tree(message), schema(message.getClass())));
    }

    /** A message in single-object encoding. */
    public static byte[] encode(Record message) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            Codec.of(message.getClass()).encoder().encode(generic(message), out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    /** Whether bytes start with the marker of single-object encoding. */
    public static boolean isSingleObject(byte[] bytes) {
        return bytes.length >= 2 && bytes[0] == (byte) 0xC3 && bytes[1] == 1;
    }

    /** Whether bytes start a container file. */
    public static boolean isContainer(byte[] bytes) {
        return bytes.length >= CONTAINER.length
                && Arrays.equals(bytes, 0, CONTAINER.length, CONTAINER, 0, CONTAINER.length);
    }

    /** The fields of a message in single-object encoding. */
    static JsonNode fields(byte[] bytes, Class<? extends Record> type) throws IOException {
        return next(new ByteArrayInputStream(bytes), type);
    }

    /** The fields of the next message of a stream in single-object encoding. */
    static JsonNode next(InputStream in, Class<? extends Record> type) throws IOException {
        Codec codec = Codec.of(type);
        try {
            return AvroTrees.toJson(codec.decoder().decode(in), codec.schema());
        } catch (MissingSchemaException e) {
            throw new IOException("it was written with an unknown schema", e);
        } catch (RuntimeException | OutOfMemoryError e) {
            // Avro allocates whatever length the bytes declare before it reads them.
            throw new IOException("it is damaged or cut short", e);
        }
    }
}
