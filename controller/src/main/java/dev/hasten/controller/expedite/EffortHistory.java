package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Reports;
import dev.hasten.controller.tracking.Sent;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Effort;
import java.util.ArrayList;
import java.util.List;

/** The effort on one activity over time: as reported; until there is a report, as commanded; until then, the usual. */
final class EffortHistory {
    private final List<Change> changes = new ArrayList<>();

    private record Change(long time, Effort effort) {}

    EffortHistory(Activity activity, Reports reports, List<Sent> commands) {
        changes.add(new Change(Fact.NEVER, activity.efforts().get(0)));
        for (Sent command : commands) {
            int effort = command.activity().equals(activity.id()) ? activity.effortNamed(command.action()) : -1;
            if (effort >= 0) {
                changes.add(new Change(command.time(), activity.efforts().get(effort)));
            }
        }
        boolean reported = false;
        for (Fact fact : reports.choices()) {
            if (fact.type() == EventType.EFFORT) {
                if (!reported) {
                    changes.removeIf(change -> change.time() >= fact.time());
                }
                reported = true;
                changes.add(new Change(
                        fact.time(),
                        activity.efforts()
                                .get(activity.effortNamed(
                                        requireNonNull(fact.event().effort())))));
            }
        }
    }

    /** The integral of speed over time, in units × milliseconds. */
    double work(long from, long to) {
        double work = 0;
        for (int i = 0; i < changes.size(); i++) {
            long start = Math.max(from, changes.get(i).time());
            long end = Math.min(to, end(i));
            work += end > start
                    ? (double) (end - start) * changes.get(i).effort().speed()
                    : 0;
        }
        return work;
    }

    /** When the work since {@code from} reaches an amount if the last effort goes on; or {@link Fact#FOREVER}. */
    long reaches(long from, double amount) {
        double left = amount;
        for (int i = 0; i < changes.size(); i++) {
            long start = Math.max(from, changes.get(i).time());
            int speed = changes.get(i).effort().speed();
            if (speed > 0 && end(i) > start) {
                double reached = start + Math.ceil(left / speed);
                if (reached <= (double) end(i)) {
                    return (long) reached;
                }
                left -= ((double) end(i) - start) * speed;
            }
        }
        return Fact.FOREVER;
    }

    /** Since when it has been worked without a break; {@link Fact#FOREVER} if it is not being worked. */
    long workedSince(int done) {
        long since = Fact.FOREVER;
        for (int i = changes.size() - 1; i >= 0 && changes.get(i).effort().moves(done); i--) {
            since = changes.get(i).time();
        }
        return since;
    }

    private long end(int change) {
        return change + 1 < changes.size() ? changes.get(change + 1).time() : Fact.FOREVER;
    }
}
