/**
 * What came of finished orders: the on-time share, what following the advice earned, and how true the forecasts were.
 */
@NullMarked
package dev.hasten.analysis.results;

import org.jspecify.annotations.NullMarked;
