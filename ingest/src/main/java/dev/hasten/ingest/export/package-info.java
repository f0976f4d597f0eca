/** Reads a company's own export of orders: a table of milestones, a log of activities, or XES. */
@NullMarked
package dev.hasten.ingest.export;

import org.jspecify.annotations.NullMarked;
