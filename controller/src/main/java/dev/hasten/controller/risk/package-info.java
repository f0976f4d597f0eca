/** Follows, simulates and reports on projects of the {@code risk} kind. */
@NullMarked
package dev.hasten.controller.risk;

import org.jspecify.annotations.NullMarked;
