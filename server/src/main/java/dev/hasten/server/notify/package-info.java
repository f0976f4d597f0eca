/** Tells people of new proposals and of orders whose standing has changed, by Slack, Teams or e-mail. */
@NullMarked
package dev.hasten.server.notify;

import org.jspecify.annotations.NullMarked;
