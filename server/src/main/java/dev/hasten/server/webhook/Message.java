package dev.hasten.server.webhook;

import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Snapshot;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/**
 * What one request tells a receiver. One key always means one body, so that a receiver may drop a key that it has seen.
 *
 * @param key the decision's id, with a suffix if this is not the decision as it was published
 */
record Message(String key, Decision decision) {
    private static final int HASH_BYTES = 6;

    /** A decision as it was published. */
    static Message of(Decision decision) {
        return new Message(decision.snapshot().id(), decision);
    }

    /**
     * A published decision, with its whole plan as the commands. It keeps its key if those were its commands anyway.
     */
    static Message restating(Decision decision) {
        Decision whole = decision.restated();
        return whole.commands().equals(decision.commands()) ? of(decision) : suffixed(whole);
    }

    /** The whole plan of an order's status, in place of a decision that is lost. */
    static Message restating(Snapshot status) {
        return suffixed(new Decision(status, List.of()).restated());
    }

    private static Message suffixed(Decision whole) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(Json.bytes(whole));
            return new Message(
                    whole.snapshot().id() + "/restated-" + HexFormat.of().formatHex(hash, 0, HASH_BYTES), whole);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256.", e);
        }
    }
}
