package dev.hasten.schemas;

import java.io.IOException;

/** How decisions and status records are written on Kafka. */
public enum Format {
    JSON,
    AVRO;

    /** A decision's or a status record's bytes. */
    public byte[] encode(Record message) {
        return this == JSON ? Json.bytes(message) : Avro.encode(message);
    }

    /** Reads a decision or a status record in whichever format it is. */
    public static <T extends Record> T decode(byte[] bytes, Class<T> type) throws IOException {
        return Avro.isSingleObject(bytes) ? Json.read(Avro.fields(bytes, type), type) : Json.read(bytes, type);
    }
}
