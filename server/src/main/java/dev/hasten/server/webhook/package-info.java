/** Delivers decisions to operations systems over HTTP. */
@NullMarked
package dev.hasten.server.webhook;

import org.jspecify.annotations.NullMarked;
