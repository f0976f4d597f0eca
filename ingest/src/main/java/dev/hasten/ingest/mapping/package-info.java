/** Turns what devices and partners really send into events: sensor payloads, and GS1 EPCIS documents. */
@NullMarked
package dev.hasten.ingest.mapping;

import org.jspecify.annotations.NullMarked;
