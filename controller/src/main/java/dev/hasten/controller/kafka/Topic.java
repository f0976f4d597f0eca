package dev.hasten.controller.kafka;

import java.util.Locale;

/** Hasten's topics. Their names start with a prefix: see {@link Cluster#name}. */
public enum Topic {
    EVENTS,
    DECISIONS,
    STATUS,
    REJECTED,
    POLICIES,
    UNDELIVERED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
