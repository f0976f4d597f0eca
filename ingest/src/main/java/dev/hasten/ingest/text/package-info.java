/** Files as bytes and as text, in whatever encoding they were saved. */
@NullMarked
package dev.hasten.ingest.text;

import org.jspecify.annotations.NullMarked;
