/** Follows and simulates orders of the {@code expedite} kind. */
@NullMarked
package dev.hasten.controller.expedite;

import org.jspecify.annotations.NullMarked;
