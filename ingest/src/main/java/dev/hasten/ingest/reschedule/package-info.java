/** Reads, generates and imports models of the {@code reschedule} kind. */
@NullMarked
package dev.hasten.ingest.reschedule;

import org.jspecify.annotations.NullMarked;
