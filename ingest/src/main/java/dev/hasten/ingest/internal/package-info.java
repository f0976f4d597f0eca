/** Reads the columns of event logs, and sorts them. */
@NullMarked
package dev.hasten.ingest.internal;

import org.jspecify.annotations.NullMarked;
