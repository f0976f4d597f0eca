/** Planners' files and task tables, read into a schedule and converted to a network of finish-to-start links. */
@NullMarked
package dev.hasten.ingest.planner;

import org.jspecify.annotations.NullMarked;
