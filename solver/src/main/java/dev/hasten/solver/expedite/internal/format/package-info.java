/** Expediting models and policies in policy files. */
@NullMarked
package dev.hasten.solver.expedite.internal.format;

import org.jspecify.annotations.NullMarked;
