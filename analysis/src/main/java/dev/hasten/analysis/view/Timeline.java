package dev.hasten.analysis.view;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.solver.Network;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An order's activities over time: as planned from its opening, and as they went. */
public final class Timeline {
    private static final int MOST_ROWS = 40;

    private Timeline() {}

    /**
     * One activity. Its plan has the order's own planned duration, or else the model's mean.
     *
     * @param start null if it has not begun
     * @param end null while it is under way, or if its end was never reported
     * @param done the share of it that is done; null if that is not measured
     */
    public record Row(
            String title,
            Instant planStart,
            Instant planEnd,
            @Nullable Instant start,
            @Nullable Instant end,
            boolean finished,
            @Nullable Double done) {}

    /** The rows of an order, in the order of its network. Of a large one they are those around its open work. */
    public static List<Row> of(KindView view, KindView.Case seen) {
        Snapshot order = seen.order();
        if (view.hasStates()
                || order.pool() != null
                || order.phase() == Phase.CANCELLED
                || seen.facts().opening() == null) {
            return List.of();
        }
        Network network = view.network;
        BitSet ahead = view.ahead(seen);
        long[] planEnds = new long[network.size()];
        long[] ends = new long[network.size()];
        List<Row> rows = new ArrayList<>();
        for (int activity : network.order()) {
            long planStart = order.opened().toEpochMilli();
            long ready = planStart;
            for (int before : network.predecessors(activity)) {
                planStart = Math.max(planStart, planEnds[before]);
                ready = Math.max(ready, ends[before]);
            }
            Instant booked = order.baseline().get(network.id(activity));
            planStart = booked == null ? planStart : booked.toEpochMilli();
            planEnds[activity] = view.model.timing().after(planStart, planned(view, seen, activity));
            Row row =
                    row(view, seen, activity, ready, new long[] {planStart, planEnds[activity]}, !ahead.get(activity));
            ends[activity] = row.end != null
                    ? row.end.toEpochMilli()
                    : ready + (row.finished ? planEnds[activity] - planStart : 0);
            if (view.model.meanPeriods(activity) > 0 && !(row.finished && view.isLeftOut(seen, activity))) {
                rows.add(row);
            }
        }
        int finished = (int) rows.stream().takeWhile(Row::finished).count();
        int first = Math.max(0, Math.min(finished - MOST_ROWS / 4, rows.size() - MOST_ROWS));
        return rows.subList(first, Math.min(rows.size(), first + MOST_ROWS));
    }

    private static double planned(KindView view, KindView.Case seen, int activity) {
        Duration own = seen.facts().planned().get(view.network.id(activity));
        return own == null
                ? view.model.meanPeriods(activity)
                : (double) own.toMillis()
                        / (double) view.model.timing().period().toMillis();
    }

    private static Row row(KindView view, KindView.Case seen, int activity, long ready, long[] plan, boolean finished) {
        String id = view.network.id(activity);
        Reports reports = seen.facts().reports(id);
        boolean open = seen.order().state().containsKey(id);
        long start = reports.started();
        if (start == Fact.NEVER && (reports.firstSign() != Fact.NEVER || (open && view.beginsWhenReady()))) {
            start = reports.firstSign() == Fact.NEVER ? ready : Math.min(ready, reports.firstSign());
        }
        int length = view.part(activity).length();
        return new Row(
                view.model.title(activity),
                Instant.ofEpochMilli(plan[0]),
                Instant.ofEpochMilli(plan[1]),
                time(start),
                time(reports.completed()),
                finished,
                open && length > 0
                        ? Double.valueOf((double) seen.order().state().getOrDefault(id, 0) / length)
                        : null);
    }

    private static @Nullable Instant time(long millis) {
        return millis == Fact.NEVER ? null : Instant.ofEpochMilli(millis);
    }
}
