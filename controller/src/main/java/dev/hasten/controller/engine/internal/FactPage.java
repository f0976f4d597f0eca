package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Stored;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * Some of an order's accepted events, in no particular order. A page that was read from the store stays in its stored
 * form until someone asks for its events, even when an event is added. The hashes of the ids nearly always show that a
 * new event is no repeat, so most events never cause the page to be decoded.
 */
final class FactPage {
    static final FactPage EMPTY = of(List.of());

    private final int[] idHashes;
    private final @Nullable List<Fact> facts;
    private final byte @Nullable [] bytes;

    private FactPage(int[] idHashes, @Nullable List<Fact> facts, byte @Nullable [] bytes) {
        this.idHashes = idHashes;
        this.facts = facts;
        this.bytes = bytes;
    }

    static FactPage of(List<Fact> facts) {
        return new FactPage(
                facts.stream().mapToInt(fact -> hash(fact.event().id())).toArray(), facts, null);
    }

    /** These hashes are stored. That is safe because Java specifies the hash of a string. */
    static int hash(String id) {
        return id.hashCode();
    }

    int size() {
        return idHashes.length;
    }

    boolean mayHold(String id) {
        int hash = hash(id);
        for (int known : idHashes) {
            if (known == hash) {
                return true;
            }
        }
        return false;
    }

    FactPage with(Fact fact) {
        int[] hashes = Arrays.copyOf(idHashes, size() + 1);
        hashes[size()] = hash(fact.event().id());
        if (bytes != null) {
            return new FactPage(hashes, null, Stored.bytes(out -> {
                out.writeFixed(requireNonNull(bytes));
                Stored.writeFact(fact, out);
            }));
        }
        Fact[] more = facts().toArray(new Fact[size() + 1]);
        more[size()] = fact;
        return new FactPage(hashes, Arrays.asList(more), null);
    }

    List<Fact> facts() {
        if (facts != null) {
            return facts;
        }
        Decoder in = DecoderFactory.get().binaryDecoder(requireNonNull(bytes), null);
        List<Fact> read = new ArrayList<>(size());
        try {
            while (read.size() < size()) {
                read.add(Stored.readFact(in));
            }
        } catch (IOException e) {
            throw new UncheckedIOException("The saved events of an order are damaged.", e);
        }
        return read;
    }

    /** The hashes of its ids, four bytes each. */
    byte[] idBytes() {
        ByteBuffer ids = ByteBuffer.allocate(Integer.BYTES * size());
        for (int hash : idHashes) {
            ids.putInt(hash);
        }
        return ids.array();
    }

    void write(Encoder out) throws IOException {
        out.writeBytes(idBytes());
        out.writeBytes(
                bytes != null
                        ? bytes
                        : Stored.bytes(own -> {
                            for (Fact fact : facts()) {
                                Stored.writeFact(fact, own);
                            }
                        }));
    }

    static FactPage read(Decoder in) throws IOException {
        ByteBuffer ids = in.readBytes(null);
        int[] hashes = new int[ids.remaining() / Integer.BYTES];
        Arrays.setAll(hashes, i -> ids.getInt());
        return new FactPage(hashes, null, in.readBytes(null).array());
    }
}
