package dev.hasten.server.webhook;

import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Snapshot;
import dev.hasten.server.filter.WrittenFilters;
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
        Duration firstPause,
        WrittenFilters written) {
    /**
     * Whether the receiver must get a decision. That includes a decision which no longer matches the filters, if the
     * one before it did. Otherwise the receiver would never learn that it should stop expediting.
     *
     * @param before the order's previous decision, if any
     */
    boolean wants(Decision decision, @Nullable Decision before) {
        boolean covered = covers(decision.snapshot());
        boolean wasCovered = before != null && covers(before.snapshot());
        if (actions.isEmpty()) {
            return covered || wasCovered;
        }
        Set<Command> inForceNow = covered ? inForce(decision) : Set.of();
        Set<Command> inForceBefore = before != null && wasCovered ? inForce(before) : Set.of();
        boolean commandsAnAction =
                covered && decision.commands().stream().anyMatch(command -> actions.contains(command.action()));
        return commandsAnAction || !inForceNow.equals(inForceBefore);
    }

    /** Whether an order passes the filters on models and labels. */
    boolean covers(Snapshot order) {
        return (models.isEmpty() || models.contains(order.model()))
                && order.labels().entrySet().containsAll(labels.entrySet());
    }

    /** The commands of a decision's whole plan that pass the filter on actions. */
    private Set<Command> inForce(Decision decision) {
        return decision.restated().commands().stream()
                .filter(command -> actions.contains(command.action()))
                .collect(Collectors.toSet());
    }

    /** Only the name, so that no log shows the secret. The URL may hold a secret too. */
    @Override
    public String toString() {
        return name;
    }
}
