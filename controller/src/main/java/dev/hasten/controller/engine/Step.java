package dev.hasten.controller.engine;

import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one input led to.
 *
 * @param saved the order's next state; null if nothing of it is kept
 * @param statuses in order; an empty one means that the order's status is gone, as at its expiry
 */
public record Step(
        @Nullable SavedOrder saved,
        List<Decision> decisions,
        List<Optional<Status>> statuses,
        List<Rejection> rejections) {}
