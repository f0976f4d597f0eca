/** Finds the factors by which a figure depends on what is known of an order. */
@NullMarked
package dev.hasten.analysis.regression;

import org.jspecify.annotations.NullMarked;
