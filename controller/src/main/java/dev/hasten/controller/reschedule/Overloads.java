package dev.hasten.controller.reschedule;

import dev.hasten.solver.reschedule.RescheduleModel;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** Finds the running activities of a project that were started although their resources had no units free. */
final class Overloads {
    private Overloads() {}

    /**
     * A running activity.
     *
     * @param commanded whether a command told it to start
     * @param reported whether an event says that it has started
     * @param since when it started, in epoch milliseconds
     */
    record Running(int activity, boolean commanded, boolean reported, long since) {}

    /**
     * The reported starts that do not fit. Commanded work gets its units first, since the plan left room for it. After
     * that, the earlier start gets them.
     */
    static BitSet among(List<Running> running, RescheduleModel model) {
        int[] free = model.terms().resources().values().stream()
                .mapToInt(Integer::intValue)
                .toArray();
        List<Running> inTurn = running.stream()
                .sorted(Comparator.comparing((Running work) -> !work.commanded())
                        .thenComparingLong(Running::since))
                .toList();
        BitSet overloading = new BitSet();
        for (Running work : inTurn) {
            int[] needs = model.needs(work.activity());
            for (int resource = 0; resource < free.length; resource++) {
                free[resource] -= needs[resource];
                if (work.reported() && needs[resource] > 0 && free[resource] < 0) {
                    overloading.set(work.activity());
                }
            }
        }
        return overloading;
    }
}
