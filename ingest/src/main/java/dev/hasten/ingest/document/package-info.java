/** YAML and JSON files as trees that know their lines, for models, mappings and settings. */
@NullMarked
package dev.hasten.ingest.document;

import org.jspecify.annotations.NullMarked;
