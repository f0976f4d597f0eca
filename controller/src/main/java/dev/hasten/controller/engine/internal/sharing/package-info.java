/**
 * Orders that share capacity, and their pool. Each is an entry of its own, on any partition, and they talk through
 * events.
 *
 * <pre>
 *   order (PoolMembership)                    pool (SharedPool, and a PoolMember for each order)
 *        ── Claim, with a Request ─────────▶  a Round weighs it against the others
 *        ◀───────────────────── Allotment ──  only once the units are free
 *   decides, and publishes
 *        ── Claim: what it has now ────────▶  only now are units that it gave up free
 * </pre>
 *
 * An order never commands more than its last allotment, and the pool counts an allotment until the order has answered
 * it. So the commands in force stay within the capacity however long a message takes.
 */
@NullMarked
package dev.hasten.controller.engine.internal.sharing;

import org.jspecify.annotations.NullMarked;
