package dev.hasten.controller.tracking;

/**
 * Why the engine works out an order's advice now.
 *
 * @param review whether every open activity is planned afresh. Otherwise the plan is kept as far as it still applies.
 * @param progressReported whether an event has just said how the work is going, as a note or an approval does not
 * @param cause the {@code cause} of the messages that follow
 */
public record Trigger(boolean review, boolean progressReported, String cause) {
    /** One trigger that stands for this one and a later one. The later one gives the cause only if it is a review. */
    public Trigger and(Trigger later) {
        return new Trigger(
                review || later.review, progressReported || later.progressReported, later.review ? later.cause : cause);
    }
}
