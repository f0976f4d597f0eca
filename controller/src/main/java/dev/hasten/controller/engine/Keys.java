package dev.hasten.controller.engine;

import dev.hasten.schemas.Event;

/**
 * The keys under which state is kept. The key of an ordinary order is its name. Every key that has to do with a pool
 * starts with a space, which no name does.
 *
 * <pre>
 *   "PO-17"          an order by itself, or one that shares capacity
 *   " 4:shop"        a pool that keeps its orders, as for portfolio and admission; 4 is the length of its name
 *   " 4:shopPO-17"   an order of that pool
 *   " 4:shop "       a pool whose orders share capacity
 *   " 4:shop PO-17"  what that pool knows of one of its orders
 * </pre>
 */
public final class Keys {
    private Keys() {}

    /** The key of the entry that takes an event. */
    public static String of(Event event) {
        String pool = event.pool();
        if (pool == null) {
            return event.order();
        }
        return event.order().isEmpty() ? ofSharedPool(pool) : ofPool(pool) + event.order();
    }

    /** The key of a pool whose orders share capacity. Those orders are kept under their own names. */
    public static String ofSharedPool(String pool) {
        return ofPool(pool) + " ";
    }

    /** The key of what a pool with shared capacity knows of one of its orders. */
    public static String ofMember(String pool, String order) {
        return ofSharedPool(pool) + order;
    }

    /** Whether a key belongs to a pool with shared capacity: to the pool itself, or to its entry for an order. */
    public static boolean isShared(String key) {
        return isPooled(key) && key.startsWith(" ", group(key).length());
    }

    /** The key of a pool that keeps its orders. Each order's key is this key followed by the order's name. */
    public static String ofPool(String pool) {
        return " " + pool.length() + ":" + pool;
    }

    /** The key of the pool that an entry belongs to. For an order outside any pool, the order's own key. */
    public static String group(String key) {
        return isPooled(key)
                ? key.substring(0, key.indexOf(':') + 1 + Integer.parseInt(key, 1, key.indexOf(':'), 10))
                : key;
    }

    /** The name under which an entry's decisions are published: its pool's, or else its order's. */
    public static String name(String key) {
        return isPooled(key) ? group(key).substring(key.indexOf(':') + 1) : key;
    }

    /** Whether a key belongs to a pool of either sort, or to an order that a pool keeps. */
    public static boolean isPooled(String key) {
        return key.startsWith(" ");
    }
}
