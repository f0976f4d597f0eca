/** Shows {@code admission} policies and their orders. */
@NullMarked
package dev.hasten.analysis.admission;

import org.jspecify.annotations.NullMarked;
