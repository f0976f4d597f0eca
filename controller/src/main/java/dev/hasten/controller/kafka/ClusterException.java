package dev.hasten.controller.kafka;

/** Kafka cannot be used as it is. The message gives the cause and the remedy. */
public final class ClusterException extends RuntimeException {
    public ClusterException(String message) {
        super(message);
    }

    public ClusterException(String message, Throwable cause) {
        super(message, cause);
    }
}
