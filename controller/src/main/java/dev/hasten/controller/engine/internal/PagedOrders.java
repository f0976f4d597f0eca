package dev.hasten.controller.engine.internal;

import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.tracking.Stored;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lays saved orders out in a store of keys and values, so that an event reads and writes only a small entry.
 *
 * <pre>
 *   o/ORDER       all that follows from its events, and the last few of them
 *   h/0/ORDER     a page of older events; a new page is added whenever the entry has gathered enough
 *   h/1/ORDER     ...
 *   h/ids/ORDER   the hashes of the ids on those pages, by which a repeat is suspected
 * </pre>
 */
public final class PagedOrders {
    /** What the keys of orders' entries start with. */
    public static final String ENTRY = "o/";

    /** What the keys of their older events start with. */
    public static final String HISTORY = "h/";

    private static final int MOST_IN_ENTRY = 24;

    private PagedOrders() {}

    /** The store does not have the pages that an entry counts on, as in a copy that is still being made. */
    public static final class Incomplete extends IllegalStateException {
        Incomplete() {
            super("Some of an order's saved events are missing.");
        }
    }

    /**
     * Reads an order, or returns null if there is none. Its older events are read from the store when they are needed,
     * so use the result only until the order is next written.
     */
    public static @Nullable SavedOrder read(String key, Function<String, byte @Nullable []> store) {
        byte[] entry = store.apply(ENTRY + key);
        return entry == null ? null : SavedOrderFormat.decode(key, entry, part -> store.apply(partKey(part, key)));
    }

    /** Reads an order with all its events, so that it no longer needs the store. */
    public static @Nullable SavedOrder readWhole(String key, Function<String, byte @Nullable []> store) {
        SavedOrder order = read(key, store);
        return order == null ? null : withLedger(order, order.ledger().whole());
    }

    /**
     * Replaces an order. {@code before} is what {@link #read} gave, and null stands for no order. {@code store} must
     * delete a key for which it is given null.
     */
    public static void write(
            String key,
            @Nullable SavedOrder before,
            @Nullable SavedOrder after,
            BiConsumer<String, byte @Nullable []> store) {
        SavedOrder kept = after;
        if (after != null && after.ledger().recent().size() > MOST_IN_ENTRY) {
            kept = withLedger(after, addPage(key, after.ledger(), store));
        }
        store.accept(ENTRY + key, kept == null ? null : SavedOrderFormat.encodeEntry(kept));
        for (int page = pages(kept); page < pages(before); page++) {
            store.accept(partKey(String.valueOf(page), key), null);
        }
        if (pages(kept) == 0 && pages(before) > 0) {
            store.accept(partKey(ArchivedEvents.IDS, key), null);
        }
    }

    private static Ledger addPage(String key, Ledger ledger, BiConsumer<String, byte @Nullable []> store) {
        ArchivedEvents older = ledger.archive();
        FactPage page = ledger.recent();
        store.accept(partKey(ArchivedEvents.IDS, key), Stored.bytes(out -> {
            out.writeFixed(older.idBytes());
            out.writeFixed(page.idBytes());
        }));
        store.accept(partKey(String.valueOf(older.pages()), key), Stored.bytes(page::write));
        return ledger.laidOut(new ArchivedEvents(older.pages() + 1, ledger.size(), older.store()), FactPage.EMPTY);
    }

    private static int pages(@Nullable SavedOrder order) {
        return order == null ? 0 : order.ledger().archive().pages();
    }

    private static String partKey(String part, String key) {
        return HISTORY + part + "/" + key;
    }

    static SavedOrder withLedger(SavedOrder order, Ledger ledger) {
        return new SavedOrder(
                order.key(),
                order.policy(),
                order.clock(),
                order.heard(),
                order.wakeUp(),
                ledger,
                order.reviews(),
                order.published(),
                order.pool(),
                order.sharing());
    }
}
