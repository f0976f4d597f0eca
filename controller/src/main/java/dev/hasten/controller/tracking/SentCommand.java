package dev.hasten.controller.tracking;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A command that was published, and when.
 *
 * @param booked for a booking, the booked start. For a purchase, the time by which to buy. Otherwise {@link
 *     Fact#NEVER}.
 * @param paid for a booking, the cost of all the activity's moves so far. For a purchase, the fee.
 */
public record SentCommand(long time, String activity, String action, long booked, double paid, Kind kind) {
    /** What a command was for. These are stored by their place in this order. */
    public enum Kind {
        WORK,
        BOOKING,
        PURCHASE,
        /** A purchase that was advised in shadow, and so is not taken to have been made. */
        SHADOW_PURCHASE,
        /** A command that took the activity's last purchase back. */
        WITHDRAWAL
    }

    /** A command that books nothing and buys nothing. */
    public SentCommand(long time, String activity, String action) {
        this(time, activity, action, Fact.NEVER, 0, Kind.WORK);
    }

    public boolean isBooking() {
        return kind == Kind.BOOKING;
    }

    /** The purchases that have not been withdrawn, by activity, among commands that are given oldest first. */
    public static Map<String, SentCommand> purchases(List<SentCommand> commands) {
        Map<String, SentCommand> purchases = Map.of();
        for (SentCommand sent : commands) {
            if (sent.kind != Kind.WORK && sent.kind != Kind.BOOKING) {
                purchases = new TreeMap<>(purchases);
                purchases.compute(sent.activity, (activity, older) -> sent.kind == Kind.WITHDRAWAL ? null : sent);
            }
        }
        return purchases;
    }

    /** The id of an order's purchase, which is the same whenever it is worked out. */
    public static String purchaseId(Facts facts, String activity, String upgrade) {
        return requireNonNull(facts.opening()).event().order() + "/" + Math.floorDiv(facts.opened(), 1000) + "/"
                + activity + "/" + upgrade;
    }
}
