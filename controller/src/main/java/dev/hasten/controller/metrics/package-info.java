/** What the live controller counts and times. */
@NullMarked
package dev.hasten.controller.metrics;

import org.jspecify.annotations.NullMarked;
