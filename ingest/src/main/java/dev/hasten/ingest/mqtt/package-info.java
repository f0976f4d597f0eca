/** Takes events from an MQTT broker. */
@NullMarked
package dev.hasten.ingest.mqtt;

import org.jspecify.annotations.NullMarked;
