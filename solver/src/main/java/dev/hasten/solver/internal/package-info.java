/** Tools that the solvers share. Not API. */
@NullMarked
package dev.hasten.solver.internal;

import org.jspecify.annotations.NullMarked;
