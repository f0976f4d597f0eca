/** The messages that Hasten reads and writes, and their JSON and Avro forms. */
@NullMarked
package dev.hasten.schemas;

import org.jspecify.annotations.NullMarked;
