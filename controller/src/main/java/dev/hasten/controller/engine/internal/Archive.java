package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.Fact;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * An order's older events, which lie in the store beside its entry and are read only when they are needed.
 *
 * @param size the events on all its pages
 * @param store gives a part by its name: {@link #IDS}, or a page's number
 */
record Archive(int pages, int size, Function<String, byte @Nullable []> store) {
    static final Archive NONE = new Archive(0, 0, part -> null);

    /** The part with the hashes of all its events' ids. */
    static final String IDS = "ids";

    boolean mayHold(String id) {
        int hash = FactPage.hash(id);
        for (ByteBuffer ids = ByteBuffer.wrap(idBytes()); ids.hasRemaining(); ) {
            if (ids.getInt() == hash) {
                return true;
            }
        }
        return false;
    }

    byte[] idBytes() {
        return pages == 0 ? new byte[0] : part(IDS);
    }

    List<Fact> facts() {
        List<Fact> facts = new ArrayList<>(size);
        try {
            for (int page = 0; page < pages; page++) {
                facts.addAll(FactPage.read(DecoderFactory.get().binaryDecoder(part(String.valueOf(page)), null))
                        .facts());
            }
        } catch (IOException e) {
            throw new UncheckedIOException("The saved events of an order are damaged.", e);
        }
        if (facts.size() != size) {
            throw new PagedOrders.Incomplete();
        }
        return facts;
    }

    private byte[] part(String name) {
        byte[] part = store.apply(name);
        if (part == null) {
            throw new PagedOrders.Incomplete();
        }
        return part;
    }
}
