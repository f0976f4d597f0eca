package dev.hasten.controller.engine;

import dev.hasten.schemas.Event;

/**
 * The keys under which state is kept. An order's is its name. A pool has one entry, and each of its orders another;
 * their keys start with a space, which no name does.
 */
public final class Keys {
    private Keys() {}

    /** Where an event is kept. */
    public static String of(Event event) {
        String pool = event.pool();
        if (pool == null) {
            return event.order();
        }
        return event.order().isEmpty() ? ofSharedPool(pool) : ofPool(pool) + event.order();
    }

    /** Where a pool is kept whose orders share capacity. Those orders are kept under their own names. */
    public static String ofSharedPool(String pool) {
        return ofPool(pool) + " ";
    }

    /** Where such a pool keeps what it knows of one of them. */
    public static String ofMember(String pool, String order) {
        return ofSharedPool(pool) + order;
    }

    /** Whether it is that of such a pool, or of what that knows of an order. */
    public static boolean isShared(String key) {
        return isPooled(key) && key.startsWith(" ", group(key).length());
    }

    /** Where a pool is kept. The key of one of its orders is this and the order's name. */
    public static String ofPool(String pool) {
        return " " + pool.length() + ":" + pool;
    }

    /** The key of the pool that an entry belongs to; for an order by itself, its own. */
    public static String group(String key) {
        return isPooled(key)
                ? key.substring(0, key.indexOf(':') + 1 + Integer.parseInt(key, 1, key.indexOf(':'), 10))
                : key;
    }

    /** The name under which an entry's decisions are published: its pool's, or else its order's. */
    public static String name(String key) {
        return isPooled(key) ? group(key).substring(key.indexOf(':') + 1) : key;
    }

    /** Whether it is that of a pool or of one of its orders. */
    public static boolean isPooled(String key) {
        return key.startsWith(" ");
    }
}
