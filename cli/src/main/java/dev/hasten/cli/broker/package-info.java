/** A real Kafka broker inside the process. */
@NullMarked
package dev.hasten.cli.broker;

import org.jspecify.annotations.NullMarked;
