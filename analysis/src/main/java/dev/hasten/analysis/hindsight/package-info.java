/** Judges a replay by how its orders ended. */
@NullMarked
package dev.hasten.analysis.hindsight;

import org.jspecify.annotations.NullMarked;
