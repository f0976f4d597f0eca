package dev.hasten.solver.reschedule;

import dev.hasten.solver.Performance;
import dev.hasten.solver.internal.Draws;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One project sampled from a model, which keeps the accounts. Its durations are fixed by the seed and its number. It
 * refuses whatever the model forbids, so no simulated run can break a link or a limit, or move a start into the past.
 */
public final class SimulatedSchedule {
    private final RescheduleModel model;
    private final int[] takes;
    private final int[] booked;
    private final int[] movedAt;
    private final int[] ends;
    private final BitSet starts = new BitSet();
    private Situation work;
    private int[] free;
    private int now;
    private double moveCost;

    public SimulatedSchedule(RescheduleModel model, long seed, int number) {
        this.model = model;
        Draws draws = Draws.ofRun(seed, number);
        work = model.opening();
        free = model.free(work);
        takes = model.durations().draw(work, activity -> draws.uniform(activity, 0));
        booked = new int[takes.length];
        ends = new int[takes.length];
        movedAt = new int[takes.length];
        Arrays.fill(movedAt, -1);
    }

    /** Runs the project to its end. */
    public SimulatedSchedule follow(SchedulingRule rule) {
        while (!isOver()) {
            Advice advice = rule.advise(now == 0 ? work : work.with(activity -> booked[activity] - now));
            work.waiting().forEach(activity -> {
                if (now == 0) {
                    book(activity, advice.booked().get(activity));
                }
                move(activity, now + advice.moved(model, activity, booked[activity] - now));
            });
            advice.starts().stream().forEach(this::start);
            advance();
        }
        return this;
    }

    /** Gives an activity its place in the first baseline. */
    public void book(int activity, int period) {
        require(now == 0 && period >= 0, activity, "is booked after the opening, or before it");
        booked[activity] = period;
    }

    /** Moves a start, and pays for that. */
    public void move(int activity, int period) {
        if (period != booked[activity]) {
            require(work.isWaiting(activity) && !starts.get(activity), activity, "is moved after it started");
            require(period >= now, activity, "is moved into the past");
            require(movedAt[activity] < now, activity, "is moved twice in a period");
            moveCost += model.moveCost(activity).price(booked[activity] - now, period - now);
            booked[activity] = period;
            movedAt[activity] = now;
        }
    }

    /** Starts an activity that is booked for now. */
    public void start(int activity) {
        // What follows a start without a lag may be started first, so such links are checked when the period ends.
        boolean ready = model.anchors().isEmpty() ? work.isReady(model, activity) : work.isWaiting(activity);
        require(ready && !starts.get(activity), activity, "starts against its links");
        require(model.fits(activity, free), activity, "starts without its resources");
        require(booked[activity] == now, activity, "starts at another time than booked");
        model.hold(activity, free, 1);
        starts.set(activity);
    }

    private void require(boolean allowed, int activity, String fault) {
        if (!allowed) {
            throw new IllegalStateException(model.network().id(activity) + " " + fault + ", in period " + now + ".");
        }
    }

    /** Lets a period pass, and returns the activities that finish at its end. */
    public BitSet advance() {
        starts.stream()
                .forEach(activity ->
                        require(work.isReady(model, activity, starts), activity, "starts against its links"));
        now++;
        BitSet finishing = new BitSet();
        int[] ages = new int[takes.length];
        int[] took = new int[takes.length];
        for (int activity = 0; activity < takes.length; activity++) {
            int age = starts.get(activity) ? 0 : work.age(activity);
            finishing.set(activity, age >= 0 && age + 1 == takes[activity]);
            ages[activity] = finishing.get(activity) ? Situation.FINISHED : Situation.older(age);
            took[activity] = ages[activity] == Situation.FINISHED ? takes[activity] : 0;
            ends[activity] = work.isFinished(activity) ? ends[activity] : now;
        }
        starts.clear();
        work = Situation.of(
                model, model.terms().due() - now, ages, model.durations().fitting(ages, took));
        free = model.free(work);
        return finishing;
    }

    public boolean isOver() {
        return work.isOver();
    }

    /** The periods that have passed. */
    public int now() {
        return now;
    }

    /** When a finished activity started. */
    int began(int activity) {
        return ends[activity] - takes[activity];
    }

    /** What moves and late periods have cost so far. */
    public double cost() {
        return moveCost + model.terms().late() * Math.max(0, now - model.terms().due());
    }

    /** Counts this project. */
    public void addTo(Performance.Tally tally) {
        tally.add(cost(), now > model.terms().due(), now);
    }
}
