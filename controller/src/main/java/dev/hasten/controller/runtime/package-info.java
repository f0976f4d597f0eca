/** The loop around the engine, which every driver shares. */
@NullMarked
package dev.hasten.controller.runtime;

import org.jspecify.annotations.NullMarked;
