/** Model files of the {@code risk} kind. */
@NullMarked
package dev.hasten.ingest.risk;

import org.jspecify.annotations.NullMarked;
