/** Registers the kind. */
@NullMarked
package dev.hasten.solver.admission.internal;

import org.jspecify.annotations.NullMarked;
