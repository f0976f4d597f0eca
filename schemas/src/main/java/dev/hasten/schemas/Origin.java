package dev.hasten.schemas;

/**
 * Where an event came from, kept so that a rejection can say so.
 *
 * @param place such as {@code events.csv:14} or {@code hasten.events-2@1071}
 * @param bytes the event as it was received
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along, never compared.
public record Origin(String place, byte[] bytes) {}
