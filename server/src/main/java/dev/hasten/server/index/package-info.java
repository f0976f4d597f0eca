/** A copy on disk of the output topics, from which any instance answers questions about any order. */
@NullMarked
package dev.hasten.server.index;

import org.jspecify.annotations.NullMarked;
