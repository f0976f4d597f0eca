package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.CapacityChoice;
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
 * Decides which of a pool's orders get the capacity that is free or up for review. A round only makes promises, which a
 * {@link Handover} then keeps.
 */
final class Round {
    private final Roster roster;

    private final List<Contender> contenders = new ArrayList<>();

    /** The units to be allocated: those that nobody has, and those that their holders must compete for. */
    private final int[] room;

    /**
     * Lines up the members that compete.
     *
     * @param overdrawn the capacities for which every holder must compete, because the pool has fewer units than are
     *     held
     */
    Round(Roster roster, List<PoolMember> members, Supply supply, Set<String> overdrawn) {
        this.roster = roster;
        room = room(roster, members, supply, overdrawn);
        for (PoolMember member : members) {
            List<Use> kept = keptBy(member, overdrawn);
            if (competes(member, kept)) {
                contenders.add(new Contender(member, kept, possibleChoices(member, kept), supply));
            }
        }
    }

    /** What a member keeps without competing for it. */
    private static List<Use> keptBy(PoolMember member, Set<String> overdrawn) {
        return (member.asking ? member.request.kept() : member.eventual())
                .stream()
                        .filter(use -> Collections.disjoint(use.units().keySet(), overdrawn))
                        .toList();
    }

    private static boolean competes(PoolMember member, List<Use> kept) {
        return plansAfresh(member, kept) || !member.waitsFor.isEmpty();
    }

    /** Whether a member has sent a request, or may have to give something up. */
    private static boolean plansAfresh(PoolMember member, List<Use> kept) {
        return member.asking || kept.size() < member.eventual().size();
    }

    /** A member that only waits for more keeps its grants, so it can only make choices that include all of them. */
    private static List<CapacityChoice> possibleChoices(PoolMember member, List<Use> kept) {
        if (plansAfresh(member, kept)) {
            return member.request.choices();
        }
        List<Use> granted = Uses.without(kept, Uses.taken(kept));
        return member.request.choices().stream()
                .filter(choice -> Uses.without(granted, choice.uses()).isEmpty())
                .toList();
    }

    /** The units that are left when every order has what it keeps in any case. Below zero if they keep too many. */
    private static int[] room(Roster roster, List<PoolMember> members, Supply supply, Set<String> overdrawn) {
        Map<String, Integer> fixed = roster.eventual;
        for (PoolMember member : members) {
            List<Use> kept = keptBy(member, overdrawn);
            if (competes(member, kept)) {
                fixed = Units.beyond(Units.plus(fixed, Units.of(member.withTaken(kept))), Units.of(member.eventual()));
            }
        }
        int[] room = supply.at(0).clone();
        new Bid(supply.numbered(fixed), 0).takeFrom(room);
        return room;
    }

    /** The capacities of which the orders keep more units than the pool has, as after a cut in capacity. */
    static Set<String> overdrawn(Roster roster, List<PoolMember> members, Supply supply) {
        int[] room = room(roster, members, supply, Set.of());
        return IntStream.range(0, room.length)
                .filter(capacity -> room[capacity] < 0)
                .mapToObj(supply.names()::get)
                .collect(Collectors.toSet());
    }

    /**
     * Allocates the units, and gives a promise to each member that must hear of the result.
     *
     * @param joint the members' joint cost for one choice of each, or null unless that is known and they all ask
     * @param soon a waiting member that asks again by this time gets nothing now. The units that it wins stay free for
     *     it.
     */
    void decide(@Nullable ToDoubleFunction<List<CapacityChoice>> joint, long soon) {
        List<List<Bid>> bids =
                contenders.stream().map(contender -> contender.bids).toList();
        boolean exact =
                joint != null && contenders.stream().allMatch(contender -> contender.choice(Allocation.NONE) != null);
        Allocation allocation = exact
                ? Allocation.jointly(bids, room, chosen -> requireNonNull(joint).applyAsDouble(choices(chosen)))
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

    private List<CapacityChoice> choices(int[] chosen) {
        return IntStream.range(0, chosen.length)
                .mapToObj(place -> requireNonNull(contenders.get(place).choice(chosen[place])))
                .toList();
    }
}
