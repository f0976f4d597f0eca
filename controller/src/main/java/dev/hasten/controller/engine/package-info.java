/** The engine: a pure function from an order's saved state and one input to its next state and its outputs. */
@NullMarked
package dev.hasten.controller.engine;

import org.jspecify.annotations.NullMarked;
