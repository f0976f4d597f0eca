/** Shows {@code portfolio} policies and their orders. */
@NullMarked
package dev.hasten.analysis.portfolio;

import org.jspecify.annotations.NullMarked;
