/** Learns from event logs: gathers each order's facts, and fits models to them. */
@NullMarked
package dev.hasten.controller.history;

import org.jspecify.annotations.NullMarked;
