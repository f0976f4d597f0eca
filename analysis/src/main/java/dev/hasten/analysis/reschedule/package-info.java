/** Shows {@code reschedule} policies and their orders. */
@NullMarked
package dev.hasten.analysis.reschedule;

import org.jspecify.annotations.NullMarked;
