/** What a kind of model supplies to be read and written, and the fields that all kinds share. */
@NullMarked
package dev.hasten.ingest.kind;

import org.jspecify.annotations.NullMarked;
