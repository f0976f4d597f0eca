package dev.hasten.controller.tracking;

/**
 * A command that was published, and when.
 *
 * @param booked the start that it booked, or {@link Fact#NEVER}
 * @param paid for all moves of the activity up to this one
 */
public record Sent(long time, String activity, String action, long booked, double paid) {
    /** One that books nothing. */
    public Sent(long time, String activity, String action) {
        this(time, activity, action, Fact.NEVER, 0);
    }

    public boolean isBooking() {
        return booked != Fact.NEVER;
    }
}
