package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import java.util.EnumSet;
import java.util.Set;

/** What each type of event can mean for an opened order. */
final class EventEffects {
    private static final Set<EventType> BRING_A_REVIEW = EnumSet.of(
            EventType.OPENED,
            EventType.CHANGED,
            EventType.REWORKED,
            EventType.DECLINED,
            EventType.RETRACTED,
            EventType.SKIPPED,
            EventType.ESTIMATED);
    private static final Set<EventType> CASE_WORK =
            EnumSet.of(EventType.NOTED, EventType.APPROVED, EventType.LINKED, EventType.UNLINKED);

    private EventEffects() {}

    /** Whether an event makes the order be planned afresh at once. */
    static boolean bringsAReview(Event event) {
        return BRING_A_REVIEW.contains(event.type());
    }

    /** Whether an event says how the work is going. Notes, approvals and links do not. */
    static boolean tellsOfWork(Event event) {
        return !CASE_WORK.contains(event.type());
    }

    /** Whether an event of this sort can end an order. */
    static boolean mayEnd(Event event) {
        return switch (event.type()) {
            case STARTED, EFFORT, DECLINED, CHANGED, ESTIMATED, APPROVED, NOTED, LINKED, UNLINKED -> false;
            case PROGRESS -> new Fact(event, 0).share().isAll();
            default -> true;
        };
    }
}
