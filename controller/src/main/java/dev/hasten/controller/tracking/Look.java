package dev.hasten.controller.tracking;

/**
 * Why an order is looked at.
 *
 * @param review whether it is planned afresh
 * @param heard whether an event has just told something of its course
 * @param cause for its messages
 */
public record Look(boolean review, boolean heard, String cause) {
    /** One look that serves for this and a later one. A review keeps its cause. */
    public Look and(Look later) {
        return new Look(review || later.review, heard || later.heard, later.review ? later.cause : cause);
    }
}
