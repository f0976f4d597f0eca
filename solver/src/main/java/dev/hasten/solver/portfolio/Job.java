package dev.hasten.solver.portfolio;

import java.util.Arrays;

/** An order on the shop floor. Times are in periods, and sets of activities are bit masks. */
public final class Job {
    public final String name;
    public final int typeNumber;
    public final OrderType type;
    public final double arrived;

    /** The order's due time, or its arrival if it has no due date. */
    public final double due;

    /** By activity: the time at which its last predecessor finished. */
    public final double[] ready;

    long finished;
    long open;
    long running;

    /** An order of one of a model's types. If {@code due} is NaN, the order gets its type's due date. */
    public Job(String name, PortfolioModel model, int typeNumber, double arrived, double due) {
        this.name = name;
        this.typeNumber = typeNumber;
        this.arrived = arrived;
        type = model.types().get(typeNumber);
        double allowed = Double.isNaN(type.terms().due()) ? 0 : type.terms().due();
        this.due = Double.isNaN(due) ? arrived + allowed : due;
        ready = new double[type.size()];
        Arrays.fill(ready, arrived);
        open = type.open(0);
    }

    /** Notes that an activity has finished. */
    public void finish(int activity, double time) {
        finished |= 1L << activity;
        running &= ~finished;
        long before = open;
        open = type.open(finished);
        for (long opened = open & ~before; opened != 0; opened &= opened - 1) {
            ready[Long.numberOfTrailingZeros(opened)] = time;
        }
    }

    /** Starts or stops an open activity. */
    public void run(int activity, boolean on) {
        if ((open & (1L << activity)) == 0) {
            throw new IllegalArgumentException(type.network().id(activity) + " of " + name + " is not open.");
        }
        running = on ? running | (1L << activity) : running & ~(1L << activity);
    }

    /** Stops all its work. */
    public void stop() {
        running = 0;
    }

    /** The activities that have finished. */
    public long finished() {
        return finished;
    }

    /** The unfinished activities whose predecessors have all finished. Some of them may be running. */
    public long open() {
        return open;
    }

    /** The activities that hold a unit of their resource. */
    public long running() {
        return running;
    }

    /** The open activities that are not running. */
    public long waiting() {
        return open & ~running;
    }

    /** The activities that have neither finished nor started. */
    public long unscheduled() {
        return type.unfinished(finished) & ~running;
    }

    /** The periods until an activity must start, at mean durations and with no queues, for the order to be on time. */
    public double slack(int activity, double now) {
        return Math.max(due, arrived + type.longest(type.unfinished(0))) - type.tail(activity) - now;
    }
}
