/** The exact and the approximate solver for net present value. */
@NullMarked
package dev.hasten.solver.npv.internal;

import org.jspecify.annotations.NullMarked;
