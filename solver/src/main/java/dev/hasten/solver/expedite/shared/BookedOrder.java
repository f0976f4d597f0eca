package dev.hasten.solver.expedite.shared;

import dev.hasten.solver.expedite.ExpeditePolicy;
import org.jspecify.annotations.Nullable;

/**
 * An order that a simulation of its pool starts from.
 *
 * @param policy its own, as if it were alone
 * @param problem null if it is too large to be valued at prices
 */
@SuppressWarnings("ArrayRecordComponent") // States are arrays throughout, and these are never compared.
public record BookedOrder(
        ExpeditePolicy policy, @Nullable OrderProblem problem, int[] state, int periodsLeft, boolean hasDueDate) {}
