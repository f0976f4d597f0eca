/** The steps of the engine. Not API. */
@NullMarked
package dev.hasten.controller.engine.internal;

import org.jspecify.annotations.NullMarked;
