/** The {@code hasten} command: one class for each of its commands, which only wires and prints. */
@NullMarked
package dev.hasten.cli;

import org.jspecify.annotations.NullMarked;
