/**
 * Mappings for the messages of carriers and databases: loops, conditions, lookups and times, with JMESPath for
 * expressions.
 */
@NullMarked
package dev.hasten.ingest.feed;

import org.jspecify.annotations.NullMarked;
