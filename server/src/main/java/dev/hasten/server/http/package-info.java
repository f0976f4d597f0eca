/** The live controller's HTTP routes. */
@NullMarked
package dev.hasten.server.http;

import org.jspecify.annotations.NullMarked;
