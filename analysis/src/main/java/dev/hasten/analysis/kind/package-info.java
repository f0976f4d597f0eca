/** What a kind of model may supply to be shown and fitted. */
@NullMarked
package dev.hasten.analysis.kind;

import org.jspecify.annotations.NullMarked;
