/** Finds what a kind of model can show and learn. */
@NullMarked
package dev.hasten.analysis;

import org.jspecify.annotations.NullMarked;
