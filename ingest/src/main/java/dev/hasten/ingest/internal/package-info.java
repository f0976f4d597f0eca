/** Text decoding, parsing and sorting behind the readers. Not API. */
@NullMarked
package dev.hasten.ingest.internal;

import org.jspecify.annotations.NullMarked;
