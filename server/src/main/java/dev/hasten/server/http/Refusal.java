package dev.hasten.server.http;

import dev.hasten.schemas.Rejection;
import java.util.List;

/** An HTTP request that gets an error status, with the cause and the remedy. */
final class Refusal extends RuntimeException {
    final int status;
    final List<Rejection> rejected;

    Refusal(int status, String message) {
        this(status, message, List.of());
    }

    Refusal(int status, String message, List<Rejection> rejected) {
        super(message, null, false, false);
        this.status = status;
        this.rejected = rejected;
    }
}
