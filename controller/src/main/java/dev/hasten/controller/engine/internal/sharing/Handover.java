package dev.hasten.controller.engine.internal.sharing;

import dev.hasten.controller.tracking.PackedBytes;
import dev.hasten.schemas.Use;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Sends orders what a {@link Round} has promised them, each as soon as the units that it needs are free. */
final class Handover {
    private static final int MOST_NAMED = 10;

    private final String pool;
    private final Roster roster;
    private final Map<String, Integer> units;
    private final LongSupplier serials;
    private final BiConsumer<String, Allotment> post;

    /** For each capacity, the orders with the greatest gain among those that have some of it or are to get some. */
    private final Map<String, List<String>> holders = new HashMap<>();

    /**
     * Prepares a handover.
     *
     * @param units the pool's units in this period
     * @param known the members that can be named as having gone first
     * @param post sends an allotment to the order with a name
     */
    Handover(
            String pool,
            Roster roster,
            Map<String, Integer> units,
            List<PoolMember> known,
            LongSupplier serials,
            BiConsumer<String, Allotment> post) {
        this.pool = pool;
        this.roster = roster;
        this.units = units;
        this.serials = serials;
        this.post = post;
        known.stream()
                .filter(member -> !member.toHave().isEmpty())
                .sorted(PoolMember.BY_GAIN)
                .forEach(member -> {
                    for (String capacity : Units.of(member.toHave()).keySet()) {
                        List<String> named = holders.computeIfAbsent(capacity, first -> new ArrayList<>());
                        if (named.size() <= MOST_NAMED) {
                            named.add(member.order);
                        }
                    }
                });
    }

    /**
     * Grants a member what it was promised, if the units are free. If they are not, the member is only told what it
     * must give up, since other orders may be waiting for that.
     *
     * @param overdue whether the member has waited too long, and now goes without
     * @return whether the member must go on waiting
     */
    boolean offer(PoolMember member, boolean overdue) {
        List<Use> promised = member.promised;
        if (promised == null) {
            tellOfCompetition(member);
            return false;
        }
        Map<String, Integer> more = Units.beyond(Units.of(member.withTaken(promised)), member.counted);
        if (Units.beyond(more, Units.beyond(units, roster.counted)).isEmpty()) {
            member.promised = null;
            grant(member, promised);
            return false;
        }
        List<Use> lacking = Uses.without(promised, member.eventual());
        List<Use> kept = Uses.without(promised, lacking);
        if (overdue) {
            member.promised = null;
            roster.change(member, () -> member.waitsFor = lacking);
        }
        if (overdue || !Uses.without(member.eventual(), member.withTaken(kept)).isEmpty()) {
            grant(member, kept);
        }
        return !overdue;
    }

    private void grant(PoolMember member, List<Use> uses) {
        roster.change(member, () -> {
            member.granted = uses;
            member.counted = Units.most(member.counted, Units.of(member.withTaken(uses)));
            member.unanswered = member.counted.isEmpty() && member.unanswered == 0 ? 0 : serials.getAsLong();
        });
        member.asking = false;
        send(member, member.unanswered, uses);
    }

    private void tellOfCompetition(PoolMember member) {
        boolean overtaken = !member.waitsFor.isEmpty() && wentFirst(member).hashCode() != member.wentFirstHash;
        if ((member.untoldCompetition.size() > 0 || overtaken) && !member.asking) {
            send(member, 0, null);
        }
    }

    /** The orders that have the units for which a member waits. None is named if it needs more than the pool has. */
    private List<String> wentFirst(PoolMember member) {
        return Units.of(member.waitsFor).entrySet().stream()
                .filter(wanted -> wanted.getValue() <= units.getOrDefault(wanted.getKey(), 0))
                .flatMap(wanted -> holders.getOrDefault(wanted.getKey(), List.of()).stream())
                .filter(order -> !order.equals(member.order))
                .distinct()
                .limit(MOST_NAMED)
                .toList();
    }

    private void send(PoolMember member, long serial, @Nullable List<Use> granted) {
        List<String> wentFirst = wentFirst(member);
        member.wentFirstHash = wentFirst.hashCode();
        post.accept(
                member.order,
                new Allotment(
                        pool, member.asked, serial, granted, member.waitsFor, wentFirst, member.untoldCompetition));
        member.untoldCompetition = PackedBytes.EMPTY;
    }
}
