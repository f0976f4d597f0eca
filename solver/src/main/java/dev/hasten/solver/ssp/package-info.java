/** The {@code ssp} kind: any decision process that only moves forward, given state by state. */
@NullMarked
package dev.hasten.solver.ssp;

import org.jspecify.annotations.NullMarked;
