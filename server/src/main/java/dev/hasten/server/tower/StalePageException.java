package dev.hasten.server.tower;

/** Someone acted on what a page showed, and the order has changed since. */
public final class StalePageException extends RuntimeException {
    StalePageException(String message) {
        super(message, null, false, false);
    }
}
