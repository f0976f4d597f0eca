package dev.hasten.solver.admission;

import dev.hasten.solver.Performance;
import dev.hasten.solver.internal.LongRun;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A bottleneck sampled from a model, one arrival or completion at a time. */
public final class SimulatedBottleneck {
    private final AdmissionModel model;
    private final LongRun run;
    private final List<Order> waiting = new ArrayList<>();
    private @Nullable Order serving;
    private double workLeft;
    private boolean overtime;

    /** An order, with the periods that it takes without overtime. */
    public record Order(String name, int type, double arrived, double work) {}

    /** What happened: an order arrived, or else finished. */
    public record Change(Order order, boolean arrived) {}

    /** A run that observes the given number of arrivals. Their types, times and work are fixed by the seed. */
    public SimulatedBottleneck(AdmissionModel model, int orders, long seed) {
        this.model = model;
        run = new LongRun(
                model.types().stream()
                        .mapToDouble(AdmissionModel.Type::arrivalRate)
                        .toArray(),
                orders,
                seed);
    }

    /** Runs to the end under a desk. */
    public SimulatedBottleneck follow(Desk desk) {
        for (Change change = step(); change != null; change = step()) {
            if (change.arrived()) {
                decideOn(change.order(), desk);
            }
            if (serving == null && !waiting.isEmpty()) {
                int type = desk.next(backlog());
                start(waiting.stream()
                        .filter(other -> other.type() == type)
                        .findFirst()
                        .orElseThrow());
            }
            setOvertime(desk.overtime(backlog()));
        }
        return this;
    }

    private void decideOn(Order arrival, Desk desk) {
        Desk.Verdict verdict = desk.onArrival(backlog(), model.familyOf(arrival.type()));
        if (verdict == Desk.Verdict.REJECT) {
            return;
        }
        plan(arrival, verdict == Desk.Verdict.PLAN);
        if (verdict == Desk.Verdict.ACCEPT || desk.accepts(backlog(), arrival.type())) {
            accept(arrival);
        }
    }

    private Backlog backlog() {
        return Backlog.of(model, waiting.stream().mapToInt(Order::type), serving == null ? -1 : serving.type());
    }

    /** Goes on to the next arrival or completion, and returns it. Returns null at the end of the run. */
    public @Nullable Change step() {
        Order current = serving;
        double speed = current != null && overtime ? 1 + type(current).speedup() : 1;
        boolean ends = current != null && run.now() + workLeft / speed < run.nextArrival();
        double time = ends ? run.now() + workLeft / speed : run.nextArrival();
        workLeft -= (time - run.now()) * speed;
        run.passTo(time, -costPerPeriod());
        if (current != null && ends) {
            run.book(type(current).payoff());
            run.finish(time - current.arrived(), false);
            serving = null;
            return new Change(current, false);
        }
        if (run.isLast()) {
            return null;
        }
        int type = run.arrive();
        double work = model.meanPeriods(type) * run.luck().exponential(0, 0);
        return new Change(new Order("PO-" + run.arrived(), type, time, work), true);
    }

    private double costPerPeriod() {
        double queue =
                waiting.stream().mapToDouble(order -> type(order).holding()).sum();
        if (serving == null) {
            return queue;
        }
        double service = type(serving).holding() + (overtime ? model.overtimeCost() : 0);
        return queue + service;
    }

    private AdmissionModel.Type type(Order order) {
        return model.types().get(order.type());
    }

    /** Pays for an order's planning, before or after the decision on it. */
    public void plan(Order order, boolean before) {
        AdmissionModel.Family family = model.families().get(model.familyOf(order.type()));
        run.book(before ? -family.planBefore() : -family.planAfter());
    }

    /** Takes an order that has arrived. */
    public void accept(Order order) {
        waiting.add(order);
    }

    /** Starts an order that waits. */
    public void start(Order order) {
        if (serving != null || !waiting.remove(order)) {
            throw new IllegalArgumentException(order.name() + " cannot start: it does not wait at an idle bottleneck.");
        }
        serving = order;
        workLeft = order.work();
    }

    public void setOvertime(boolean on) {
        overtime = on;
    }

    public double now() {
        return run.now();
    }

    /** The profit a period. */
    public Performance result(String policy) {
        return run.result(policy);
    }
}
