/** The table of an exact or an in-sequence policy, and the approximate policies for a portfolio. */
@NullMarked
package dev.hasten.solver.portfolio.internal;

import org.jspecify.annotations.NullMarked;
