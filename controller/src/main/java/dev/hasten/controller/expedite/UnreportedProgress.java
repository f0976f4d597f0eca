package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.solver.Network;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;

/**
 * Advances work whose readings come seldom, as far as the model expects it to have got since the last reading.
 *
 * <p>Work that should have finished counts as finished, and what follows it counts as under way. The order's last work
 * is never taken to have finished. Nothing advances once a reading is overdue.
 */
final class UnreportedProgress {
    private final ExpediteModel model;
    private final Network network;
    private final Timing timing;
    private final Tracking tracking;
    private final List<SentCommand> commands;

    /** For each unfinished activity that counts as finished: since when. Otherwise {@link Fact#FOREVER}. */
    private final long[] ends;

    /** For each activity, the time up to which it is advanced. */
    private final long[] limits;

    UnreportedProgress(ExpediteModel model, Tracking tracking, List<SentCommand> commands, long reviewed) {
        this.model = model;
        this.tracking = tracking;
        this.commands = commands;
        network = model.network();
        timing = model.timing();
        ends = new long[network.size()];
        limits = new long[network.size()];
        Arrays.fill(ends, Fact.FOREVER);
        Arrays.fill(limits, reviewed);
    }

    /** Advances a state up to the latest review. Activities that pass {@code hasTimeToGo} are left as they are. */
    void advance(int[] state, IntPredicate hasTimeToGo) {
        for (int activity : network.order()) {
            long ready = tracking.isFinished(activity) || hasTimeToGo.test(activity) ? Fact.FOREVER : ready(activity);
            if (ready == Fact.FOREVER) {
                continue;
            }
            if (model.activity(activity).length() == 0) {
                ends[activity] = ready;
            } else if (isSeldom(activity)) {
                state[activity] = advanced(activity, state[activity], ready);
            }
        }
    }

    private long ready(int activity) {
        long ready = tracking.ready(activity);
        for (int before : network.predecessors(activity)) {
            if (!tracking.isFinished(before)) {
                ready = Math.max(ready, ends[before]);
                limits[activity] = Math.min(limits[activity], limits[before]);
            }
        }
        return ready;
    }

    private int advanced(int number, int done, long ready) {
        Activity activity = model.activity(number);
        boolean measured = activity.duration() == null;
        Reports reports = tracking.reports(number);
        long from = ready;
        if (tracking.isOpen(number)) {
            if (!measured) {
                return done;
            }
            from = Math.max(tracking.began(number), Math.max(ready, reports.lastReading()));
            Duration patience = timing.silence()
                    .plus(requireNonNull(timing.reporting().reportsEvery().get(activity.id())));
            limits[number] = Math.min(limits[number], timing.real(timing.working(from) + patience.toMillis()));
        }
        EffortHistory efforts = new EffortHistory(activity, reports, commands, timing);
        ToDoubleFunction<Effort> pace = effort -> effort.progress(done).mean();
        double period = (double) timing.period().toMillis();
        double units = done + efforts.sum(from, limits[number], pace) / period + 1e-9;
        if (units < activity.length() || !measured || !isFollowedUnseen(number)) {
            return (int) Math.min(activity.length() - 1, units);
        }
        ends[number] = efforts.reaches(from, (activity.length() - done) * period, pace);
        return activity.finished();
    }

    /** Whether an activity has successors, and all of them could have begun without an event saying so. */
    private boolean isFollowedUnseen(int activity) {
        int[] next = network.successors(activity);
        return next.length > 0
                && Arrays.stream(next)
                        .allMatch(one -> model.activity(one).length() == 0 ? isFollowedUnseen(one) : isSeldom(one));
    }

    private boolean isSeldom(int activity) {
        return timing.reporting().reportsEvery().containsKey(network.id(activity));
    }
}
