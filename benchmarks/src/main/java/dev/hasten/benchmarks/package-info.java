/** Benchmarks. Each prints one table, whose ratios come from one run. */
@NullMarked
package dev.hasten.benchmarks;

import org.jspecify.annotations.NullMarked;
