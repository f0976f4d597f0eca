package dev.hasten.controller.tracking;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** Immutable bytes that compare by content. They carry encoded state through code that need not understand it. */
public final class PackedBytes {
    public static final PackedBytes EMPTY = new PackedBytes(new byte[0]);

    private final byte[] bytes;

    private PackedBytes(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Reads something from Avro's binary encoding, or from that of policy files. */
    public interface Unpacker<I, T> {
        T read(I in) throws IOException;
    }

    /** Packs what a writer puts out in Avro's binary encoding. */
    public static PackedBytes of(Stored.Writer<Encoder> writer) {
        return new PackedBytes(Stored.bytes(writer));
    }

    /** Packs what a writer puts out in the encoding of policy files. */
    public static PackedBytes ofData(Stored.Writer<DataOutput> writer) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(1024);
        try {
            writer.write(new DataOutputStream(bytes));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new PackedBytes(bytes.toByteArray());
    }

    /** Reads what {@link #of} was given. */
    public <T> T unpack(Unpacker<Decoder, T> reader) {
        return read(reader, DecoderFactory.get().binaryDecoder(bytes, null));
    }

    /** Reads what {@link #ofData} was given. */
    public <T> T unpackData(Unpacker<DataInput, T> reader) {
        return read(reader, new DataInputStream(new ByteArrayInputStream(bytes)));
    }

    private static <I, T> T read(Unpacker<I, T> reader, I in) {
        try {
            return reader.read(in);
        } catch (IOException e) {
            throw new UncheckedIOException("What an order and its pool have stored or sent is damaged.", e);
        }
    }

    /** Undoes {@link #text}. */
    public static PackedBytes parse(String text) {
        return new PackedBytes(Base64.getDecoder().decode(text));
    }

    /** The bytes in Base64. */
    public String text() {
        return Base64.getEncoder().encodeToString(bytes);
    }

    public int size() {
        return bytes.length;
    }

    /** Writes the bytes, with their length, as a part of a larger record. */
    public void write(Encoder out) throws IOException {
        out.writeBytes(bytes);
    }

    /** Reads what {@link #write} wrote. */
    public static PackedBytes read(Decoder in) throws IOException {
        ByteBuffer read = in.readBytes(null);
        byte[] bytes = new byte[read.remaining()];
        read.get(bytes);
        return bytes.length == 0 ? EMPTY : new PackedBytes(bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PackedBytes same && Arrays.equals(bytes, same.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }
}
