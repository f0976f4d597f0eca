/** The {@code npv} kind: whether to go ahead with a project, and when to start each activity. */
@NullMarked
package dev.hasten.solver.npv;

import org.jspecify.annotations.NullMarked;
