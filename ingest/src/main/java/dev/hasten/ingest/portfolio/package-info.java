/** Reads and generates {@code portfolio} models. */
@NullMarked
package dev.hasten.ingest.portfolio;

import org.jspecify.annotations.NullMarked;
