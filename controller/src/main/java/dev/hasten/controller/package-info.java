/** Ties each kind of model to the engine. */
@NullMarked
package dev.hasten.controller;

import org.jspecify.annotations.NullMarked;
