/** Model files of the {@code npv} kind. */
@NullMarked
package dev.hasten.ingest.npv;

import org.jspecify.annotations.NullMarked;
