/** Reads, writes and imports models of the {@code expedite} kind. */
@NullMarked
package dev.hasten.ingest.expedite;

import org.jspecify.annotations.NullMarked;
