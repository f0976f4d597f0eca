/** Tables as people save them, in CSV or xlsx, and their ways of writing dates and numbers. */
@NullMarked
package dev.hasten.ingest.table;

import org.jspecify.annotations.NullMarked;
