/** Drives the engine on Kafka, and reads and writes Hasten's topics. */
@NullMarked
package dev.hasten.controller.stream;

import org.jspecify.annotations.NullMarked;
