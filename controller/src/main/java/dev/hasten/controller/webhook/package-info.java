/** Delivers decisions to operations systems over HTTP. */
@NullMarked
package dev.hasten.controller.webhook;

import org.jspecify.annotations.NullMarked;
