/** Reads X12 and EDIFACT interchanges as trees that a mapping can look into. */
@NullMarked
package dev.hasten.ingest.edi;

import org.jspecify.annotations.NullMarked;
