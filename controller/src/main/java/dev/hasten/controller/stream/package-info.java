/** The live driver: a Kafka Streams application around the runtime. */
@NullMarked
package dev.hasten.controller.stream;

import org.jspecify.annotations.NullMarked;
