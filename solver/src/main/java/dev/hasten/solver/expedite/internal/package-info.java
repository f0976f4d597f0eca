/** The tables and algorithms behind the {@code expedite} kind. Not API. */
@NullMarked
package dev.hasten.solver.expedite.internal;

import org.jspecify.annotations.NullMarked;
