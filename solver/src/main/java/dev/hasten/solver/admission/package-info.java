/** The {@code admission} kind: which orders to take at a bottleneck, and when to work overtime. */
@NullMarked
package dev.hasten.solver.admission;

import org.jspecify.annotations.NullMarked;
