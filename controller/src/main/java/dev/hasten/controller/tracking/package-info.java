/** What an order's events say, and the seam through which a kind of model reads them. */
@NullMarked
package dev.hasten.controller.tracking;

import org.jspecify.annotations.NullMarked;
