/** Reads and generates {@code admission} models. */
@NullMarked
package dev.hasten.ingest.admission;

import org.jspecify.annotations.NullMarked;
