/** Drives the engine in memory: over a log, or in a closed loop with simulated orders. */
@NullMarked
package dev.hasten.controller.replay;

import org.jspecify.annotations.NullMarked;
