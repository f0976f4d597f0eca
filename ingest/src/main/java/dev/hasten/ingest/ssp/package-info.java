/** Model files of the {@code ssp} kind. */
@NullMarked
package dev.hasten.ingest.ssp;

import org.jspecify.annotations.NullMarked;
