package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Simulates the rest of a project under a priority list and release times: in each period, every released activity that
 * its links and the resources allow is started, in the list's order. Such policies are those of Deblaere,
 * Demeulemeester and Herroelen, "Proactive Policies for the Stochastic Resource-Constrained Project Scheduling
 * Problem".
 *
 * <p>Times carry a fraction of a period in their low bits. It never changes what happens. It only says which of several
 * things that fall in one period is the cause of a start, so that costs have a gradient.
 */
final class DispatchRun {
    static final int FRACTION = 8;

    /** The cause of a start that waited for nothing but its release. */
    static final int RELEASE = -1;

    /** The cause for work that is already running. */
    static final int NONE = -2;

    final int[] start;

    /** For each activity, the one whose end let it start, or one of the two above. */
    final int[] cause;

    /** The unfinished activities, in the order that they started. */
    final int[] order;

    /** The activity that ended last, and when. */
    int last;

    int end;

    private final RescheduleModel model;
    private final Situation situation;
    private final boolean[] automatic;
    private final int[][] followers;
    private final int[] blockers;
    private final int[] roots;
    private final int[] units;
    private final int[] waitingFor;
    private final int[] finish;
    private final int[] running;
    private final int[] eligible;
    private final int[] free;
    private final int[] freed;
    private final int[] freedBy;
    private int[] takes = {};
    private int[] rank = {};
    private int started;
    private int runningCount;
    private int eligibleCount;

    /** The activities that all its runs have simulated. */
    long simulated;

    DispatchRun(RescheduleModel model, Situation situation) {
        this.model = model;
        this.situation = situation;
        int size = model.network().size();
        automatic = new boolean[size];
        followers = new int[size][];
        blockers = new int[size];
        for (int activity = 0; activity < size; activity++) {
            automatic[activity] = model.activity(activity).isAutomatic();
            followers[activity] = situation.isFinished(activity)
                    ? new int[0]
                    : Arrays.stream(model.network().successors(activity))
                            .filter(situation::isWaiting)
                            .toArray();
            Arrays.stream(followers[activity]).forEach(next -> blockers[next]++);
            int anchor = model.anchors().of(activity);
            blockers[activity] += anchor >= 0 && situation.isWaiting(anchor) ? 1 : 0;
        }
        order = IntStream.range(0, size)
                .filter(activity -> !situation.isFinished(activity))
                .toArray();
        roots = Arrays.stream(order).filter(activity -> blockers[activity] == 0).toArray();
        units = model.free(situation);
        start = new int[size];
        cause = new int[size];
        waitingFor = new int[size];
        finish = new int[size];
        running = new int[size];
        eligible = new int[size];
        free = new int[units.length];
        freed = new int[units.length];
        freedBy = new int[units.length];
    }

    /** The whole period of a time. */
    static int period(int time) {
        return time >> FRACTION;
    }

    /** The times at which some periods begin. */
    static int[] times(int[] periods) {
        return Arrays.stream(periods).map(period -> period << FRACTION).toArray();
    }

    /**
     * Runs one future of the project.
     *
     * @param takes the periods that each activity has left
     * @param rank each one's place in the list
     * @param now a time within the first period
     */
    void run(int[] takes, int[] rank, int[] release, int now) {
        this.takes = takes;
        this.rank = rank;
        System.arraycopy(blockers, 0, waitingFor, 0, blockers.length);
        System.arraycopy(units, 0, free, 0, units.length);
        Arrays.fill(start, now);
        Arrays.fill(cause, NONE);
        started = 0;
        simulated += order.length;
        end = -1;
        for (int activity : roots) {
            if (situation.isWaiting(activity)) {
                enable(activity);
            } else {
                begin(activity);
            }
        }
        for (int period = 0; period < Integer.MAX_VALUE; ) {
            endWork(period);
            period = startWork(period, release);
        }
    }

    private void endWork(int period) {
        Arrays.fill(freed, 0);
        for (int i = 0; i < runningCount; i++) {
            int activity = running[i];
            if (period(finish[activity]) > period) {
                continue;
            }
            running[i--] = running[--runningCount];
            int[] needs = model.needs(activity);
            for (int resource = 0; resource < needs.length; resource++) {
                if (needs[resource] > 0 && (freed[resource] == 0 || finish[activity] > finish[freedBy[resource]])) {
                    freedBy[resource] = activity;
                }
                freed[resource] += needs[resource];
                free[resource] += needs[resource];
            }
            for (int next : followers[activity]) {
                waitFor(next, finish[activity], activity);
                if (--waitingFor[next] == 0) {
                    enable(next);
                }
            }
        }
    }

    /** Returns the next period in which something can happen. */
    private int startWork(int period, int[] release) {
        int next = Integer.MAX_VALUE;
        int kept = 0;
        for (int i = 0; i < eligibleCount; i++) {
            int activity = eligible[i];
            if (period(release[activity]) > period || !model.fits(activity, free)) {
                next = period(release[activity]) > period ? Math.min(next, period(release[activity])) : next;
                eligible[kept++] = activity;
                continue;
            }
            int[] needs = model.needs(activity);
            for (int resource = 0; resource < needs.length; resource++) {
                if (needs[resource] > 0 && needs[resource] > free[resource] - freed[resource]) {
                    waitFor(activity, finish[freedBy[resource]], freedBy[resource]);
                }
                free[resource] -= needs[resource];
            }
            waitFor(activity, release[activity], RELEASE);
            start[activity] = Math.max(start[activity], period << FRACTION);
            begin(activity);
        }
        eligibleCount = kept;
        for (int i = 0; i < runningCount; i++) {
            next = Math.min(next, period(finish[running[i]]));
        }
        return next;
    }

    private void waitFor(int activity, int time, int why) {
        if (time >= start[activity]) {
            start[activity] = time;
            cause[activity] = why;
        }
    }

    private void enable(int activity) {
        if (automatic[activity]) {
            begin(activity);
            return;
        }
        int place = eligibleCount++;
        for (; place > 0 && rank[eligible[place - 1]] > rank[activity]; place--) {
            eligible[place] = eligible[place - 1];
        }
        eligible[place] = activity;
    }

    private void begin(int activity) {
        order[started++] = activity;
        running[runningCount++] = activity;
        finish[activity] = start[activity] + (takes[activity] << FRACTION);
        if (model.anchors().isLead(activity)) {
            int anchor = model.anchors().of(activity);
            finish[activity] =
                    Math.max(start[activity], Math.min(finish[activity], start[anchor] + (takes[anchor] << FRACTION)));
        }
        if (finish[activity] > end) {
            end = finish[activity];
            last = activity;
        }
        for (int wait : model.anchors().waitsOn(activity)) {
            if (situation.isWaiting(activity)) {
                waitFor(wait, start[activity], activity);
                if (--waitingFor[wait] == 0) {
                    enable(wait);
                }
            }
        }
    }
}
