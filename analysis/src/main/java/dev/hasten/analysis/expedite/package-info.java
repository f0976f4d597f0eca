/** Shows and fits {@code expedite} models. */
@NullMarked
package dev.hasten.analysis.expedite;

import org.jspecify.annotations.NullMarked;
