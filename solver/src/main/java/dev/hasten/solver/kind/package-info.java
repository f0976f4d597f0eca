/** How each module finds the kinds of model, without naming any. */
@NullMarked
package dev.hasten.solver.kind;

import org.jspecify.annotations.NullMarked;
