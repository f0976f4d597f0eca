/** The {@code portfolio} kind: which of many orders gets a shared resource next. */
@NullMarked
package dev.hasten.solver.portfolio;

import org.jspecify.annotations.NullMarked;
