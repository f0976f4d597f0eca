/** Follows and simulates projects of the {@code npv} kind. */
@NullMarked
package dev.hasten.controller.npv;

import org.jspecify.annotations.NullMarked;
