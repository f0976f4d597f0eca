/** The live controller's HTTP routes. */
@NullMarked
package dev.hasten.controller.http;

import org.jspecify.annotations.NullMarked;
