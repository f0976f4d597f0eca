/** Parsing and conversion behind the codecs. Not API. */
@NullMarked
package dev.hasten.schemas.internal;

import org.jspecify.annotations.NullMarked;
