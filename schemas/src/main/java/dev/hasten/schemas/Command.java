package dev.hasten.schemas;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Something to do from now on.
 *
 * @param action such as an effort's name, {@code start} or {@link #CHASE}
 * @param order which of a pool's orders it is for
 * @param resource what is to do the work, in a pool that shares several
 * @param time for {@link #BOOK} and {@link #MOVE}: when the activity is to start
 * @param cost of a move or of an upgrade; in a proposal or an ask also that of an effort, for a period
 * @param purchase for an upgrade, and for {@link #WITHDRAW}: see {@link Offer}, as for {@code buyBy}
 * @param proposal while it waits for approval: the id of the decision that first proposed it
 */
public record Command(
        String activity,
        String action,
        @Nullable String order,
        @Nullable String resource,
        @Nullable Instant time,
        @Nullable Double cost,
        @Nullable String purchase,
        @Nullable Instant buyBy,
        @Nullable String proposal) {
    /** Give an activity its place in the first baseline. */
    public static final String BOOK = "book";

    /** Move an activity's booked start. */
    public static final String MOVE = "move";
    /** Find out what is happening: the activity has been flagged. */
    public static final String CHASE = "chase";

    /** Do not buy an upgrade after all, if it has not been bought. */
    public static final String WITHDRAW = "withdraw";

    /** Begin work. */
    public static final String START = "start";

    /** Stop work, or take a start back. */
    public static final String PAUSE = "pause";

    /** The flag of work that has outlasted its longest duration. */
    public static final String OVERDUE = "overdue";

    /** The flag of work whose readings no longer rise. */
    public static final String STALLED = "stalled";

    /** The flag of work that was reported as started although a resource that it needs had no units free. */
    public static final String OVERLOADED = "overloaded";

    /** The flag of an activity that drives a risk alert. It is the only flag that brings no {@link #CHASE} command. */
    public static final String CRITICAL = "critical";

    /** The commands to chase flagged activities. */
    public static List<Command> chasing(Map<String, String> flags) {
        return flags.entrySet().stream()
                .filter(flag -> !flag.getValue().equals(CRITICAL))
                .map(flag -> new Command(flag.getKey(), CHASE))
                .toList();
    }

    /** A command for the decision's own order. */
    public Command(String activity, String action) {
        this(activity, action, null, null);
    }

    /** A command that buys nothing. */
    public Command(
            String activity,
            String action,
            @Nullable String order,
            @Nullable String resource,
            @Nullable Instant time,
            @Nullable Double cost) {
        this(activity, action, order, resource, time, cost, null, null, null);
    }

    /** This command as a proposal with an id. Nothing is to be bought yet, so it has no {@code purchase}. */
    public Command proposedBy(String decision) {
        return new Command(activity, action, order, resource, time, cost, null, buyBy, decision);
    }

    /** A command that books nothing. */
    public Command(String activity, String action, @Nullable String order, @Nullable String resource) {
        this(activity, action, order, resource, null, null);
    }

    /** A command to book a start, or to move it. */
    public static Command booking(String activity, String action, Instant time, @Nullable Double cost) {
        return new Command(activity, action, null, null, time, cost);
    }
}
