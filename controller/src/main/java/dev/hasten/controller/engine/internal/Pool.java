package dev.hasten.controller.engine.internal;

import dev.hasten.controller.tracking.Member;
import dev.hasten.schemas.Command;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of a pool beside its clock and its sequence. Its orders' events are kept apart, so that ended ones weigh
 * nothing here.
 *
 * @param members the open orders, oldest first
 * @param fresh those that are new since the last decision
 * @param cause what asked for the coming decision, if anything has
 */
public record Pool(
        long opened,
        List<Member> members,
        Set<String> fresh,
        List<Command> standing,
        @Nullable String cause) {}
