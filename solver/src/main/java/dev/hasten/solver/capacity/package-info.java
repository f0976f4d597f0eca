/** Capacity that orders share: what there is, what it is likely to cost, and who gets it in one period. */
@NullMarked
package dev.hasten.solver.capacity;

import org.jspecify.annotations.NullMarked;
