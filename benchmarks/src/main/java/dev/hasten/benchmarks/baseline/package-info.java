/**
 * The algorithms of Bertazzi, Mogre and Trichakis, written plainly on primitive arrays, to compare with and to test by.
 */
@NullMarked
package dev.hasten.benchmarks.baseline;

import org.jspecify.annotations.NullMarked;
