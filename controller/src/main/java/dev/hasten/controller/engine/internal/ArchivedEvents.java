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
 * An order's older events. They lie on pages in the store beside the order's entry, and are read only when needed.
 *
 * @param size the number of events on all pages
 * @param store gives a stored part by its name, which is {@link #IDS} or a page's number
 */
record ArchivedEvents(int pages, int size, Function<String, byte @Nullable []> store) {
    static final ArchivedEvents NONE = new ArchivedEvents(0, 0, part -> null);

    /** The part with the hashes of all its events' ids. */
    static final String IDS = "ids";

    /** False if no archived event has this id. True if one probably has. */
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
