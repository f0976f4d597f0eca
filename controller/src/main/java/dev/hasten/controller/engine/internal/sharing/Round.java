package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Ask;
import dev.hasten.schemas.Use;
import dev.hasten.solver.capacity.Allocation;
import dev.hasten.solver.capacity.Bid;
import dev.hasten.solver.capacity.Supply;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides who gets the capacity that is free or up for review, among some of a pool's members. It only makes promises,
 * which a {@link Handover} then keeps.
 */
final class Round {
    private final Roster roster;
    private final Supply supply;
    private final List<Contender> contenders = new ArrayList<>();

    /** The units that nobody has, or that those who have them must compete for. */
    private final int[] room;

    /**
     * Lines up the members that ask or wait.
     *
     * @param overdrawn the capacities for which all who have some must compete, because there is less than they have
     */
    Round(Roster roster, List<PoolMember> members, Supply supply, Set<String> overdrawn) {
        this.roster = roster;
        this.supply = supply;
        Map<String, Integer> fixed = roster.eventual;
        for (PoolMember member : members) {
            Contender contender = contenderOf(member, overdrawn);
            if (contender != null) {
                contenders.add(contender);
                fixed = Units.beyond(Units.plus(fixed, contender.floor), Units.of(member.eventual()));
            }
        }
        room = supply.at(0).clone();
        new Bid(supply.numbered(fixed), 0).takeFrom(room);
    }

    private @Nullable Contender contenderOf(PoolMember member, Set<String> overdrawn) {
        List<Use> held = member.asking ? member.request.kept() : member.eventual();
        List<Use> kept = held.stream()
                .filter(use -> Collections.disjoint(use.units().keySet(), overdrawn))
                .toList();
        if (member.asking || kept.size() < held.size()) {
            return new Contender(member, kept, member.request.asks(), supply);
        }
        if (member.waitsFor.isEmpty()) {
            return null;
        }
        List<Use> granted = Uses.without(held, Uses.taken(held));
        return new Contender(
                member,
                kept,
                member.request.asks().stream()
                        .filter(ask -> Uses.without(granted, ask.uses()).isEmpty())
                        .toList(),
                supply);
    }

    /** The capacities of which members keep more than there is. */
    Set<String> overdrawn() {
        return IntStream.range(0, room.length)
                .filter(capacity -> room[capacity] < 0)
                .mapToObj(supply.names()::get)
                .collect(Collectors.toSet());
    }

    /**
     * Allocates, and gives each member that is to be told of it a promise.
     *
     * @param joint the cost of an ask of each member, if that is known and they all ask
     * @param soon a member that waits, and asks again by then, gets nothing now. Units that it wins stay free until
     *     then.
     */
    void decide(@Nullable ToDoubleFunction<List<Ask>> joint, long soon) {
        List<List<Bid>> bids =
                contenders.stream().map(contender -> contender.bids).toList();
        boolean exact =
                joint != null && contenders.stream().allMatch(contender -> contender.ask(Allocation.NONE) != null);
        Allocation allocation = exact
                ? Allocation.jointly(bids, room, chosen -> requireNonNull(joint).applyAsDouble(asks(chosen)))
                : new Allocation(bids, room);
        int[] left = allocation.left();
        for (int place = 0; place < contenders.size(); place++) {
            Contender contender = contenders.get(place);
            PoolMember member = contender.member;
            int won = allocation.chosen(place);
            List<Use> uses = contender.uses(won);
            boolean gains = !Uses.without(uses, member.eventual()).isEmpty();
            boolean loses =
                    !Uses.without(member.eventual(), member.withTaken(uses)).isEmpty();
            if (member.asking || loses || (gains && member.request.nextReview() > soon)) {
                roster.change(member, () -> member.waitsFor = contender.refused(won, left));
                member.promised = uses;
                member.gain = contender.gain(won);
            }
        }
    }

    private List<Ask> asks(int[] chosen) {
        return IntStream.range(0, chosen.length)
                .mapToObj(place -> requireNonNull(contenders.get(place).ask(chosen[place])))
                .toList();
    }
}
