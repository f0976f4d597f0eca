package dev.hasten.controller.tracking;

import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * When an order is due.
 *
 * @param due the order's own due time, or else the one that its model gives
 * @param periodsLeft the period boundaries from now to then; null if there is no due time
 */
public record Deadline(@Nullable Instant due, @Nullable Integer periodsLeft) {
    /** The deadline as seen at a time. */
    public static Deadline of(Model model, Facts facts, long now) {
        Timing timing = model.timing();
        Instant due = facts.due() != null || model.due().isEmpty()
                ? facts.due()
                : Instant.ofEpochMilli(timing.after(facts.opened(), model.due().getAsInt()));
        if (due == null) {
            return new Deadline(null, null);
        }
        long left = timing.wholePeriods(facts.opened(), due.toEpochMilli()) - timing.wholePeriods(facts.opened(), now);
        return new Deadline(due, (int) Math.max(-Integer.MAX_VALUE, Math.min(Integer.MAX_VALUE, left)));
    }

    /** Whether a time is after the due time. */
    public boolean isPassedAt(long time) {
        return due != null && time > due.toEpochMilli();
    }
}
