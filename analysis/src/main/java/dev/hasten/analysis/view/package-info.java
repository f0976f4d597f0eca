/** How a policy and its orders are shown, whatever their kind. */
@NullMarked
package dev.hasten.analysis.view;

import org.jspecify.annotations.NullMarked;
