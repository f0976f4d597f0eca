/** Shows {@code ssp} policies and their orders. */
@NullMarked
package dev.hasten.analysis.ssp;

import org.jspecify.annotations.NullMarked;
