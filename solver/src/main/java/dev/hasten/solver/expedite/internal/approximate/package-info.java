/** A policy for models too large for a table, and a bound on what it can lose. Not API. */
@NullMarked
package dev.hasten.solver.expedite.internal.approximate;

import org.jspecify.annotations.NullMarked;
