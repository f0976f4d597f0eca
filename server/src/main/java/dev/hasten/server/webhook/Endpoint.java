package dev.hasten.server.webhook;

import dev.hasten.server.filter.WrittenFilters;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Snapshot;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A receiver of decisions. An empty filter passes everything.
 *
 * @param secret for signatures, as Standard Webhooks writes it: {@code whsec_} and Base64
 * @param tries before a decision is given up
 * @param firstPause after the first failure; each further failure doubles the pause
 * @param written the same filters with their places in the settings file, for warnings
 */
public record Endpoint(
        String name,
        URI url,
        String secret,
        Set<String> models,
        Map<String, String> labels,
        Set<String> actions,
        int tries,
        Duration firstPause, WrittenFilters written) {
    /**
     * Whether the receiver must hear of a decision. It must also hear of the one that ends what it was told, or it
     * would go on expediting.
     *
     * @param before the decision that it last knew, if any
     */
    boolean wants(Decision decision, @Nullable Decision before) {
        boolean covered = covers(decision.snapshot());
        boolean wasCovered = before != null && covers(before.snapshot());
        if (actions.isEmpty()) {
            return covered || wasCovered;
        }
        Set<Command> now = covered ? inForce(decision) : Set.of();
        return !now.equals(before != null && wasCovered ? inForce(before) : Set.of())
                || (covered && decision.commands().stream().anyMatch(command -> actions.contains(command.action())));
    }

    boolean covers(Snapshot order) {
        return (models.isEmpty() || models.contains(order.model()))
                && order.labels().entrySet().containsAll(labels.entrySet());
    }

    private Set<Command> inForce(Decision decision) {
        return decision.restated().commands().stream()
                .filter(command -> actions.contains(command.action()))
                .collect(Collectors.toSet());
    }

    /** The secret is left out, and so is the URL, which may hold another. */
    @Override
    public String toString() {
        return name;
    }
}
