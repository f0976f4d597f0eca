/** Follows and simulates processes of the {@code ssp} kind. */
@NullMarked
package dev.hasten.controller.ssp;

import org.jspecify.annotations.NullMarked;
