/** Model files of the pooled kinds, {@code portfolio} and {@code admission}. */
@NullMarked
package dev.hasten.ingest.pooled;

import org.jspecify.annotations.NullMarked;
