/** Registers the kind. */
@NullMarked
package dev.hasten.solver.ssp.internal;

import org.jspecify.annotations.NullMarked;
