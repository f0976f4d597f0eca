/** Shows {@code risk} policies and their orders. */
@NullMarked
package dev.hasten.analysis.risk;

import org.jspecify.annotations.NullMarked;
