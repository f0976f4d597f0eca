package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Anchors;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.Options;
import dev.hasten.solver.expedite.Upgrade;
import dev.hasten.solver.internal.Draws;
import java.util.Arrays;

/**
 * Simulates one order, a period at a time. A period takes time in proportion to the open activities. It does not check
 * that plans are allowed.
 *
 * <p>The draws fix the order's luck, whatever the plans: each leg's duration, and how well an activity's first, second
 * and third worked period go.
 */
public final class Walk {
    private final ExpediteModel model;
    private final Activity[] activities;
    private final int[] state;
    private final int[] finishedAt;
    private final int[] periodsWorked;
    private final int[] waitingFor;
    private final double[] hiddenWork;
    private final int[] open;
    private final int[] justFinished;
    private final Anchors anchors;
    private Draws draws = new Draws(0);
    private int openCount;
    private int periods;
    private int periodsAllowed;
    private double spent;
    private int heldLeg = -1;
    private double heldShare = 1;

    public Walk(ExpediteModel model) {
        this.model = model;
        activities = model.activities().toArray(Activity[]::new);
        state = new int[activities.length];
        finishedAt = Arrays.stream(activities).mapToInt(Activity::finished).toArray();
        periodsWorked = new int[state.length];
        waitingFor = new int[state.length];
        hiddenWork = new double[state.length];
        open = new int[state.length];
        justFinished = new int[state.length];
        anchors = new Anchors(model.timing().sequencing(), model.network(), activity -> finishedAt[activity] > 0);
    }

    /** Starts afresh from a state. */
    public void start(int[] from, int periodsLeft, Draws luck) {
        start(from, periodsLeft, luck, -1, 1);
    }

    /**
     * Starts afresh from a state, with one leg forced to be long: its duration is drawn from the longest {@code share}
     * of its distribution.
     */
    public void start(int[] from, int periodsLeft, Draws luck, int leg, double share) {
        heldLeg = leg;
        heldShare = share;
        System.arraycopy(from, 0, state, 0, state.length);
        Arrays.fill(periodsWorked, 0);
        draws = luck;
        openCount = 0;
        periods = 0;
        periodsAllowed = Math.max(0, periodsLeft);
        spent = 0;
        int finished = 0;
        for (int activity = 0; activity < state.length; activity++) {
            waitingFor[activity] = model.network().predecessors(activity).length;
            finished = waitingFor[activity] == 0 ? reach(activity, finished) : finished;
        }
        release(finished);
    }

    /** Works for one period. */
    public void work(int[] plan) {
        int stillOpen = 0;
        int finished = 0;
        for (int i = 0; i < openCount; i++) {
            int activity = open[i];
            if (plan[activity] < activities[activity].efforts().size()) {
                Effort effort = activities[activity].efforts().get(plan[activity]);
                spent += effort.cost();
                int units = advance(activity, effort.progress(state[activity]));
                state[activity] = units < activities[activity].length() ? units : finishedAt[activity];
            } else {
                state[activity] = advanceUpgraded(activity, plan[activity]);
            }
            if (state[activity] < finishedAt[activity]) {
                open[stillOpen++] = activity;
            } else {
                justFinished[finished++] = activity;
            }
        }
        openCount = stillOpen;
        periods++;
        release(anchors.isEmpty() ? finished : endLeads(finished));
    }

    /**
     * Ends the open leads whose anchors have finished, adds them to {@code justFinished}, and returns its new count.
     */
    private int endLeads(int count) {
        int stillOpen = 0;
        int finished = count;
        for (int i = 0; i < openCount; i++) {
            int activity = open[i];
            if (anchors.isLead(activity) && state[anchors.of(activity)] >= finishedAt[anchors.of(activity)]) {
                state[activity] = finishedAt[activity];
                justFinished[finished++] = activity;
            } else {
                open[stillOpen++] = activity;
            }
        }
        openCount = stillOpen;
        return finished;
    }

    /** Each period of an upgrade's leg has its own luck, whenever it was bought. */
    private int advanceUpgraded(int activity, int option) {
        Options options = activities[activity].options();
        Upgrade upgrade = options.upgrade(option, state[activity]);
        int done = options.periodsDone(upgrade, state[activity]);
        spent += options.fee(option);
        double goesOn =
                upgrade.duration().chanceAbove(done + 1) / upgrade.duration().chanceAbove(done);
        return draws.uniform(activity, -1 - done) < goesOn ? options.position(upgrade, done + 1) : finishedAt[activity];
    }

    private int advance(int activity, Distribution progress) {
        int length = activities[activity].length();
        if (progress.max() == 0) {
            return state[activity];
        }
        if (activities[activity].duration() != null) {
            return state[activity] + progress.max() >= hiddenWork[activity]
                    ? length
                    : state[activity] + (int) progress.max();
        }
        return (int) Math.min(
                length, state[activity] + progress.quantile(draws.uniform(activity, periodsWorked[activity]++)));
    }

    /**
     * Opens the activities that waited for the first {@code count} entries of {@code justFinished}. A milestone that is
     * reached finishes at once, and is added to that array.
     */
    private void release(int count) {
        int openBefore = openCount;
        for (int i = 0, finished = count; i < finished; i++) {
            for (int next : model.network().successors(justFinished[i])) {
                finished = --waitingFor[next] == 0 ? reach(next, finished) : finished;
            }
        }
        if (openCount > openBefore) {
            Arrays.sort(open, 0, openCount);
        }
    }

    private int reach(int activity, int finished) {
        if (state[activity] >= finishedAt[activity]) {
            justFinished[finished] = activity;
            return finished + 1;
        }
        Distribution duration = activities[activity].duration();
        if (duration != null) {
            double longer = (1 - draws.uniform(activity, 0)) * (activity == heldLeg ? heldShare : 1);
            hiddenWork[activity] = duration.quantile(1 - duration.chanceAbove(state[activity]) * longer);
        }
        open[openCount++] = activity;
        return finished;
    }

    /** The units done of every activity: its own array, which the next period changes. */
    public int[] state() {
        return state;
    }

    /** The open activities by rising number, in the first {@link #openCount} entries of its own array. */
    public int[] open() {
        return open;
    }

    public int openCount() {
        return openCount;
    }

    /** The periods worked since the start. */
    public int periods() {
        return periods;
    }

    public int periodsLeft() {
        return periodsAllowed - periods;
    }

    /** Whether it has passed its due date, if the model has one. */
    public boolean late() {
        return model.due().isPresent() && periodsLeft() < 0;
    }

    /** The cost of the periods so far, while it has not finished. A fine is still to come. */
    public double costSoFar() {
        return spent + model.costs().waiting() * periods + model.costs().late() * Math.max(0, -periodsLeft());
    }

    /** The cost from the start, once it has finished. */
    public double cost() {
        return spent
                + model.costs().waiting() * Math.max(0, periods - 1)
                + model.costs().late() * Math.max(0, -periodsLeft())
                + (periodsLeft() < 0 ? model.costs().missed() : 0);
    }
}
