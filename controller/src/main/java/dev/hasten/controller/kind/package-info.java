/** What a kind of model supplies to the controller. */
@NullMarked
package dev.hasten.controller.kind;

import org.jspecify.annotations.NullMarked;
