/** The worst case of one shape of a network by a flow, and of all shapes by column generation. */
@NullMarked
package dev.hasten.solver.risk.internal;

import org.jspecify.annotations.NullMarked;
