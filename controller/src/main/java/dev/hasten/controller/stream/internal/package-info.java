/** The stream processor and its storage. Not API. */
@NullMarked
package dev.hasten.controller.stream.internal;

import org.jspecify.annotations.NullMarked;
