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
     * One activity. Its plan has the order's own planned duration, or else the mean for such an order.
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

    /** A row for each of an order's activities, in the order of its network. A large order gets only some rows. */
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
        double[] means = view.meanPeriods(seen);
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
            planEnds[activity] = view.model.timing().after(planStart, planned(view, seen, activity, means[activity]));
            Row row = row(view, seen, activity, ready, planStart, planEnds[activity], !ahead.get(activity));
            ends[activity] = knownEnd(row, ready);
            if (view.model.meanPeriods(activity) > 0 && !(row.finished && view.isLeftOut(seen, activity))) {
                rows.add(row);
            }
        }
        return aroundOpenWork(rows);
    }

    /** From when an activity's successors count as ready. Work whose end was not reported took its planned time. */
    private static long knownEnd(Row row, long ready) {
        if (row.end != null) {
            return row.end.toEpochMilli();
        }
        return row.finished
                ? ready + Duration.between(row.planStart, row.planEnd).toMillis()
                : ready;
    }

    /** At most {@link #MOST_ROWS} rows, starting a little before the first activity that has not finished. */
    private static List<Row> aroundOpenWork(List<Row> rows) {
        int finished = (int) rows.stream().takeWhile(Row::finished).count();
        int first = Math.max(0, Math.min(finished - MOST_ROWS / 4, rows.size() - MOST_ROWS));
        return rows.subList(first, Math.min(rows.size(), first + MOST_ROWS));
    }

    private static double planned(KindView view, KindView.Case seen, int activity, double mean) {
        Duration own = seen.facts().planned().get(view.network.id(activity));
        return own == null
                ? mean
                : (double) own.toMillis()
                        / (double) view.model.timing().period().toMillis();
    }

    private static Row row(
            KindView view,
            KindView.Case seen,
            int activity,
            long ready,
            long planStart,
            long planEnd,
            boolean finished) {
        String id = view.network.id(activity);
        Reports reports = seen.facts().reports(id);
        boolean open = seen.order().state().containsKey(id);
        long start = reports.started();
        if (start == Fact.NEVER && reports.firstSign() != Fact.NEVER) {
            start = Math.min(ready, reports.firstSign());
        } else if (start == Fact.NEVER && open && view.beginsWhenReady()) {
            start = ready;
        }
        int length = view.part(activity).length();
        return new Row(
                view.title(activity),
                Instant.ofEpochMilli(planStart),
                Instant.ofEpochMilli(planEnd),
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
