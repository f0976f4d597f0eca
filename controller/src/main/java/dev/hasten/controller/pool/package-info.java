/** Follows and simulates the pools of the {@code portfolio} and {@code admission} kinds. */
@NullMarked
package dev.hasten.controller.pool;

import org.jspecify.annotations.NullMarked;
