/** Pages of HTML, with their charts and diagrams. */
@NullMarked
package dev.hasten.analysis.page;

import org.jspecify.annotations.NullMarked;
