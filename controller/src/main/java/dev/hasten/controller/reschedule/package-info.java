/** Follows, simulates and reports on projects whose starts are booked. */
@NullMarked
package dev.hasten.controller.reschedule;

import org.jspecify.annotations.NullMarked;
