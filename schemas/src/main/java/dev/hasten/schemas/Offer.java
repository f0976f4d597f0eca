package dev.hasten.schemas;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An upgrade of an open activity: on offer, advised, or bought.
 *
 * @param fee at the order's own labels
 * @param buyBy when the offer may lapse at the earliest; null once an event says that it is bought, or while its work
 *     stands still
 * @param purchase once it has been commanded: the same in every command for it, so that a receiver buys once
 * @param bought whether an event has said so
 */
public record Offer(
        String activity,
        String upgrade,
        double fee,
        @Nullable Instant buyBy,
        @Nullable String purchase,
        boolean bought) {
    /** The command to buy it. */
    public Command command() {
        return new Command(activity, upgrade, null, null, null, fee, purchase, buyBy, null);
    }

    /** The command for an action, given an order's offers; empty for an upgrade that is known to have been bought. */
    public static Optional<Command> command(List<Offer> offers, String activity, String action) {
        for (Offer offer : offers) {
            if (offer.activity.equals(activity) && offer.upgrade.equals(action)) {
                return offer.bought ? Optional.empty() : Optional.of(offer.command());
            }
        }
        return Optional.of(new Command(activity, action));
    }
}
