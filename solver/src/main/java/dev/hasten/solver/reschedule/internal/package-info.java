/** The exact solver and the planner by simulation of the {@code reschedule} kind. */
@NullMarked
package dev.hasten.solver.reschedule.internal;

import org.jspecify.annotations.NullMarked;
