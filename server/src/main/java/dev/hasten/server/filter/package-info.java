/** Warns of likely typos in the filters of webhooks and notification channels. */
@NullMarked
package dev.hasten.server.filter;

import org.jspecify.annotations.NullMarked;
