package dev.hasten.schemas;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Published when an order's state changes.
 *
 * @param bestPlan the policy's answer for this very state, which the plan follows at the next review
 * @param assumed the activities that count as finished only because later ones have been seen
 * @param asks the commands in force that nobody has reported acting on; null in records of version 0.1.0
 */
public record Status(
        @JsonUnwrapped Snapshot snapshot,
        Map<String, String> bestPlan,
        List<String> assumed,
        @Nullable List<Command> asks) {
    /** A status record with no {@code asks}, as version 0.1.0 wrote it. */
    public Status(Snapshot snapshot, Map<String, String> bestPlan, List<String> assumed) {
        this(snapshot, bestPlan, assumed, null);
    }
}
