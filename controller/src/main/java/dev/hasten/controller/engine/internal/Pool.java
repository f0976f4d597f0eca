package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.Member;
import dev.hasten.schemas.Command;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is saved of a pool that keeps its orders, beside its clock and its sequence number. Each order's events are in
 * an entry of their own, so orders that have ended take no room here.
 *
 * @param members the open orders, oldest first
 * @param fresh the open orders that are new since the last decision
 * @param standing the commands in force
 * @param cause what asked for the coming decision, or null if none is due
 */
public record Pool(
        long opened,
        List<Member> members,
        Set<String> fresh,
        List<Command> standing,
        @Nullable String cause) {}
