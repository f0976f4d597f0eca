/** Follows and simulates orders under {@code admission}. */
@NullMarked
package dev.hasten.controller.admission;

import org.jspecify.annotations.NullMarked;
