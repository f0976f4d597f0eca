/** Learns from event logs: gathers each order's facts, and fits models to them. */
@NullMarked
package dev.hasten.analysis.fit;

import org.jspecify.annotations.NullMarked;
