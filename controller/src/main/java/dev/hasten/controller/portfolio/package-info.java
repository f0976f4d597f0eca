/** Follows and simulates the orders of a {@code portfolio}. */
@NullMarked
package dev.hasten.controller.portfolio;

import org.jspecify.annotations.NullMarked;
