/** The {@code expedite} kind: how hard to work on each open activity of an order. */
@NullMarked
package dev.hasten.solver.expedite;

import org.jspecify.annotations.NullMarked;
