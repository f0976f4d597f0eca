package dev.hasten.schemas;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that holds for an order at one time: what decisions and status records have in common.
 *
 * @param id of the order's latest decision: order, opening time in epoch seconds, and sequence
 * @param cause an event's id, or {@link #REVIEW}
 * @param policy the hash of the policy
 * @param planHash of the order's own planned durations, if the policy was solved again for them
 * @param ended when a finished or cancelled order ended
 * @param flags activity to what is worrying about it
 * @param plan open activity to effort
 * @param state open activity to units done
 * @param periodsLeft null if the order has no due time
 * @param figures such as {@code expectedCost}; each kind of model has its own
 * @param pool its name, if this is a pool; {@code order} then has that name too
 * @param inForce for a pool, its plan as commands
 * @param baseline where starts are booked: activity to the period in which it is to start, or did
 * @param standing null if the order has no due time
 * @param eta when it ends at the usual effort from now on
 * @param etaAdvised when it ends under the policy
 * @param currency of its costs, if its model names one
 * @param unknown why figures that its kind usually has are left out
 * @param offers the upgrades of its open activities
 * @param proposals all that waits for approval
 * @param owner who looks after it
 * @param snoozeUntil until when it may rest
 * @param outcome once it has finished or is past due
 * @param sharing its place in its pool, while the capacity that they share is short
 * @param capacity for a pool of such orders, who has what
 */
public record Snapshot(
        String id,
        String order,
        long sequence,
        Instant time,
        String cause,
        String model,
        String policy,
        @Nullable String planHash,
        String method,
        Phase phase,
        Map<String, String> labels,
        Instant opened,
        @Nullable Instant due,
        @Nullable Instant ended,
        Map<String, String> flags,
        Map<String, String> plan,
        Map<String, Integer> state,
        @Nullable Integer periodsLeft,
        Map<String, Double> figures,
        List<Alternative> alternatives,
        @Nullable String pool,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Command> inForce,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Instant> baseline,
        @Nullable Standing standing,
        @Nullable Eta eta,
        @Nullable Eta etaAdvised,
        @Nullable String currency,
        @Nullable String unknown,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Offer> offers,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Command> proposals,
        @Nullable String owner,
        @Nullable Instant snoozeUntil,
        @Nullable Outcome outcome,
        @Nullable Sharing sharing,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Capacity> capacity) {
    /** The cause when time has passed, rather than an event arrived. */
    public static final String REVIEW = "review";

    public Snapshot {
        inForce = requireNonNullElse(inForce, List.of());
        baseline = requireNonNullElse(baseline, Map.of());
        offers = requireNonNullElse(offers, List.of());
        proposals = requireNonNullElse(proposals, List.of());
        capacity = requireNonNullElse(capacity, List.of());
        requireNonNull(order, "order");
        requireNonNull(phase, "phase");
        requireNonNull(plan, "plan");
    }

    /** A snapshot with only the fields that version 0.1.0 had. */
    public Snapshot(
            String id,
            String order,
            long sequence,
            Instant time,
            String cause,
            String model,
            String policy,
            @Nullable String planHash,
            String method,
            Phase phase,
            Map<String, String> labels,
            Instant opened,
            @Nullable Instant due,
            @Nullable Instant ended,
            Map<String, String> flags,
            Map<String, String> plan,
            Map<String, Integer> state,
            @Nullable Integer periodsLeft,
            Map<String, Double> figures,
            List<Alternative> alternatives,
            @Nullable String pool,
            List<Command> inForce,
            Map<String, Instant> baseline) {
        this(
                id,
                order,
                sequence,
                time,
                cause,
                model,
                policy,
                planHash,
                method,
                phase,
                labels,
                opened,
                due,
                ended,
                flags,
                plan,
                state,
                periodsLeft,
                figures,
                alternatives,
                pool,
                inForce,
                baseline,
                null,
                null,
                null,
                null,
                null,
                List.of(),
                List.of(),
                null,
                null,
                null,
                null,
                List.of());
    }

    /** The command that asks for an entry of its plan; empty for an upgrade that is known to have been bought. */
    public Optional<Command> command(String activity, String action) {
        return Offer.command(offers, activity, action);
    }
}
