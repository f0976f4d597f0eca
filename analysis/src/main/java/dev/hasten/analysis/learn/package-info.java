/** Judges a model that was learnt from an export, and reports on it. */
@NullMarked
package dev.hasten.analysis.learn;

import org.jspecify.annotations.NullMarked;
