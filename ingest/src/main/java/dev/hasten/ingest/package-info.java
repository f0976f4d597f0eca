/** Turns users' files into models and events. */
@NullMarked
package dev.hasten.ingest;

import org.jspecify.annotations.NullMarked;
