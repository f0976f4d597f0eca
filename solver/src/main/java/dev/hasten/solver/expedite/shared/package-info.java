/** Expediting orders that compete for shared capacity: their prices, their values at those, and the simulated pool. */
@NullMarked
package dev.hasten.solver.expedite.shared;

import org.jspecify.annotations.NullMarked;
