/** The {@code reschedule} kind: a baseline of booked starts that is cheap to change, and when to change it. */
@NullMarked
package dev.hasten.solver.reschedule;

import org.jspecify.annotations.NullMarked;
