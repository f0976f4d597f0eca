/** The {@code risk} kind: how late a project can get when its durations, and its very plan, are uncertain. */
@NullMarked
package dev.hasten.solver.risk;

import org.jspecify.annotations.NullMarked;
