package dev.hasten.cli.terminal;

import static java.util.Objects.requireNonNull;

import dev.hasten.schemas.Capacity;
import dev.hasten.schemas.Sharing;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Use;
import java.util.List;
import java.util.stream.Collectors;

/** Shared capacity in plain words. */
final class SharingWords {
    private static final int NAMED = 3;

    private SharingWords() {}

    /** Such as "loses its crew, as PO-3 goes first"; empty if the order waits for nothing. */
    static String wait(Snapshot order) {
        Sharing sharing = order.sharing();
        if (sharing == null || sharing.waitsFor().isEmpty()) {
            return remark(order);
        }
        String wanted = sharing.waitsFor().stream()
                .map(use -> units(use) + (order.state().size() > 1 ? " for " + use.activity() : ""))
                .collect(Collectors.joining(" and "));
        List<String> ahead = sharing.wentFirst();
        String waits = (sharing.lostPlace() ? "loses its " : "waits for ") + wanted;
        if (ahead.isEmpty()) {
            return waits;
        }
        return waits + ", as " + some(ahead) + (ahead.size() == 1 ? " goes first" : " go first");
    }

    /** Such as "plant, crew: 1 of 1 in use, by PO-3; 2 orders wait; one more would save 203". */
    static String capacity(Snapshot pool, Capacity capacity) {
        List<String> holders = capacity.holders().stream()
                .map(use -> requireNonNull(use.order()))
                .distinct()
                .toList();
        int waiting = capacity.waitingOrders();
        String queue = "; " + Words.count(waiting, "order") + (waiting == 1 ? " waits" : " wait");
        return pool.order() + ", " + capacity.name() + ": " + capacity.inUse() + " of " + capacity.units() + " in use"
                + (holders.isEmpty() ? "" : ", by " + some(holders))
                + (waiting == 0 ? "" : queue)
                + "; one more would save the open orders " + Words.roughAmount(capacity.oneMoreSaves(), pool.currency())
                + ".";
    }

    /** What is unusual about the share of an order that waits for nothing. Empty if nothing is. */
    static String remark(Snapshot order) {
        Sharing sharing = order.sharing();
        if (sharing == null || !sharing.waitsFor().isEmpty()) {
            return "";
        }
        if (sharing.unanswered()) {
            return "its pool did not answer in time";
        }
        return sharing.has().stream()
                .filter(use -> use.basis() == Use.Basis.REPORTED)
                .map(use -> "reported to use " + units(use))
                .collect(Collectors.joining(", "));
    }

    private static String units(Use use) {
        return use.units().entrySet().stream()
                .map(units -> (units.getValue() > 1 ? units.getValue() + " × " : "") + units.getKey())
                .collect(Collectors.joining(" and "));
    }

    private static String some(List<String> orders) {
        return orders.size() > NAMED
                ? String.join(", ", orders.subList(0, NAMED)) + " and others"
                : String.join(", ", orders);
    }
}
