/** Hasten's topics on a Kafka cluster, and the clients that read and write them. */
@NullMarked
package dev.hasten.controller.kafka;

import org.jspecify.annotations.NullMarked;
