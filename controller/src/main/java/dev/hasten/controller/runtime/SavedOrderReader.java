package dev.hasten.controller.runtime;

import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.internal.Ledger;
import dev.hasten.controller.engine.internal.PagedOrders;
import dev.hasten.controller.engine.internal.Pool;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Member;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads saved orders for those who only look at them, such as the control tower. */
public final class SavedOrderReader {
    /** What the keys of saved orders start with, in the controllers' store and its changelog. */
    public static final List<String> KEY_PREFIXES = List.of(PagedOrders.ENTRY, PagedOrders.HISTORY);

    private SavedOrderReader() {}

    /** Reads an order from a copy of that store. Null if the copy lacks the order, or has only part of it so far. */
    public static @Nullable SavedOrder read(String key, Function<String, byte @Nullable []> copy) {
        try {
            return PagedOrders.readWhole(key, copy);
        } catch (PagedOrders.Incomplete e) {
            return null;
        }
    }

    /** An order's accepted events, oldest first. */
    public static List<Fact> events(@Nullable SavedOrder order) {
        return order == null ? List.of() : order.ledger().facts();
    }

    /** What follows from an order's events. */
    public static Facts facts(@Nullable SavedOrder order) {
        return (order == null ? Ledger.EMPTY : order.ledger()).read();
    }

    /** A pool's open orders. */
    public static List<Member> members(@Nullable SavedOrder entry) {
        Pool pool = entry == null ? null : entry.pool();
        return pool == null ? List.of() : pool.members();
    }
}
