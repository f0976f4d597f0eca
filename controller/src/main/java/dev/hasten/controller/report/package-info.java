/** Self-contained HTML reports, and the review of a replayed log that one of them shows. */
@NullMarked
package dev.hasten.controller.report;

import org.jspecify.annotations.NullMarked;
