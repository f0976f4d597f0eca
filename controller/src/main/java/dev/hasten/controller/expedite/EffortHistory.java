package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Effort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * The effort on one activity over time. It is the usual effort until the first command, then the commanded one until
 * the first {@code effort} event, and from then on the reported one. Under {@code confirm}, commands do not count.
 */
public final class EffortHistory {
    private final List<Change> changes = new ArrayList<>();

    private final Timing timing;

    /** A change of effort. Its time is on the scale of working time. */
    private record Change(long time, Effort effort) {}

    public EffortHistory(Activity activity, Reports reports, List<SentCommand> commands, Timing timing) {
        this.timing = timing;
        changes.add(new Change(Fact.NEVER, activity.efforts().get(0)));
        for (SentCommand command : timing.reporting().confirm() ? List.<SentCommand>of() : commands) {
            int effort = command.activity().equals(activity.id()) && command.kind() == SentCommand.Kind.WORK
                    ? activity.effortNamed(command.action())
                    : -1;
            if (effort >= 0) {
                changes.add(new Change(
                        timing.working(command.time()), activity.efforts().get(effort)));
            }
        }
        boolean reported = false;
        for (Reports.Choice choice : reports.choices()) {
            if (!choice.declined() && activity.effortNamed(choice.effort()) >= 0) {
                long time = timing.working(choice.time());
                if (!reported) {
                    changes.removeIf(change -> change.time() >= time);
                }
                reported = true;
                changes.add(new Change(time, activity.efforts().get(activity.effortNamed(choice.effort()))));
            }
        }
    }

    /** The integral of speed over working time, in units × milliseconds. */
    public double work(long from, long to) {
        return sum(from, to, Effort::speed);
    }

    /** The integral over working time of some rate that depends on the effort. */
    double sum(long from, long to, ToDoubleFunction<Effort> rate) {
        long start = timing.working(from);
        long end = timing.working(to);
        double sum = 0;
        for (int i = 0; i < changes.size(); i++) {
            sum += overlap(i, start, end) * rate.applyAsDouble(changes.get(i).effort());
        }
        return sum;
    }

    /** The effort in force after all that is known. */
    Effort latest() {
        return changes.get(changes.size() - 1).effort();
    }

    /** The periods spent under each effort that moves from so many units done. */
    public Map<Effort, Double> periodsUnder(long from, long to, int done) {
        Map<Effort, Double> periods = new HashMap<>();
        for (int i = 0; i < changes.size(); i++) {
            double millis = overlap(i, timing.working(from), timing.working(to));
            if (millis > 0 && changes.get(i).effort().moves(done)) {
                periods.merge(
                        changes.get(i).effort(),
                        millis / (double) timing.period().toMillis(),
                        Double::sum);
            }
        }
        return periods;
    }

    /** The effort in force just before the working time reaches that of {@code time}. */
    public Effort before(long time) {
        int change = 0;
        while (end(change) < timing.working(time)) {
            change++;
        }
        return changes.get(change).effort();
    }

    private double overlap(int change, long from, long to) {
        return Math.max(
                0,
                (double) Math.min(to, end(change))
                        - (double) Math.max(from, changes.get(change).time()));
    }

    /** When the work since {@code from} reaches an amount if the last effort goes on; or {@link Fact#FOREVER}. */
    long reaches(long from, double amount) {
        return reaches(from, amount, Effort::speed);
    }

    /** When the integral of some rate since {@code from} reaches an amount, or {@link Fact#FOREVER}. */
    long reaches(long from, double amount, ToDoubleFunction<Effort> rate) {
        double left = amount;
        for (int i = 0; i < changes.size(); i++) {
            long start = Math.max(timing.working(from), changes.get(i).time());
            double speed = rate.applyAsDouble(changes.get(i).effort());
            if (speed > 0 && end(i) > start) {
                double reached = start + Math.ceil(left / speed);
                if (reached <= (double) end(i)) {
                    return timing.real((long) reached);
                }
                left -= ((double) end(i) - start) * speed;
            }
        }
        return Fact.FOREVER;
    }

    /**
     * Since when the activity has been worked on without a break, or {@link Fact#FOREVER} if it is not being worked on.
     */
    long workedSince(int done) {
        long since = Fact.FOREVER;
        for (int i = changes.size() - 1; i >= 0 && changes.get(i).effort().moves(done); i--) {
            since = changes.get(i).time();
        }
        return timing.real(since);
    }

    private long end(int change) {
        return change + 1 < changes.size() ? changes.get(change + 1).time() : Fact.FOREVER;
    }
}
