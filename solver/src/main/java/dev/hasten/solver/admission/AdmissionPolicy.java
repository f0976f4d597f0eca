package dev.hasten.solver.admission;

import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.internal.AverageCost;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.internal.Deadlines;
import dev.hasten.solver.internal.WorkerThreads;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The decisions with the greatest long-run profit, from the relative cost of every backlog. Time and memory are
 * proportional to the backlogs times the types.
 */
public final class AdmissionPolicy extends SolvedPolicy<AdmissionModel> implements Desk {
    private final BacklogStates states;
    private final BacklogCosts costs;
    private final double profit;

    /** The relative cost of each state. Only the differences between states mean anything. */
    private final double[] values;

    private AdmissionPolicy(AdmissionModel model, BacklogStates states, double profit, double[] values) {
        super(model, Method.EXACT);
        this.states = states;
        this.profit = profit;
        this.values = values;
        costs = new BacklogCosts(model, states);
    }

    static AdmissionPolicy solve(AdmissionModel model, SolveOptions options) {
        Progress progress = (stage, done, total) -> {
            options.progress().report(stage, done, total);
            if (options.isTimeUp()) {
                throw Deadlines.missed(model);
            }
        };
        BacklogStates states = new BacklogStates(model, progress);
        BacklogCosts costs = new BacklogCosts(model, states);
        AverageCost solved = new AverageCost(states.size(), costs.arrivalRate(), costs, progress);
        // Rejecting every order earns nothing, so a profit below zero or barely above it is a rounding error.
        return new AdmissionPolicy(model, states, -solved.cost() < 1e-8 ? 0 : -solved.cost(), solved.values());
    }

    @Override
    public double value() {
        return profit;
    }

    /** The backlog once an idle bottleneck has started the best of the orders that wait. */
    private Backlog started(Backlog backlog) {
        return backlog.serving() >= 0 || backlog.queue() == 0 ? backlog : backlog.afterStarting(next(backlog));
    }

    @Override
    public Verdict onArrival(Backlog backlog, int family) {
        Backlog busy = started(backlog);
        int queue = states.queueOf(busy);
        return Collections.min(
                List.of(Verdict.values()),
                Comparator.comparingDouble(
                        verdict -> costs.ofArrivals(queue, busy.serving(), family, verdict, values)));
    }

    @Override
    public boolean accepts(Backlog backlog, int type) {
        return gain(backlog, type) > 0;
    }

    /** What taking an order of a known type adds to the profit; minus infinity if there is no room. */
    public double gain(Backlog backlog, int type) {
        Backlog busy = started(backlog);
        return values[states.stateOf(busy)] - costs.ofAccepting(states.queueOf(busy), busy.serving(), type, values);
    }

    @Override
    public int next(Backlog backlog) {
        return IntStream.range(0, model.types().size())
                .filter(type -> backlog.waiting().get(type) > 0)
                .boxed()
                .min(Comparator.comparingDouble(type -> values[states.stateOf(backlog.afterStarting(type))]))
                .orElseThrow();
    }

    @Override
    public boolean overtime(Backlog backlog) {
        return backlog.serving() >= 0 && costs.ofOvertime(states.queueOf(backlog), backlog.serving(), values) < 0;
    }

    @Override
    public List<String> inWords() {
        return new Thresholds(this).lines();
    }

    /** The runs are the arrivals observed in one long simulation. */
    @Override
    public List<Performance> compare(int runs, long seed, Progress progress) {
        List<Map.Entry<String, Desk>> desks = List.of(
                Map.entry(Performance.OURS, this),
                Map.entry("accept-all", new UsualDesk(model, false)),
                Map.entry("by-margin", new UsualDesk(model, true)));
        return WorkerThreads.map(
                desks,
                "Simulating",
                SolveOptions.defaults().withProgress(progress),
                desk -> new SimulatedBottleneck(model, runs, seed)
                        .follow(desk.getValue())
                        .result(desk.getKey()));
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeDouble(profit);
        Binary.writeTable(out, values, new double[values.length]);
    }

    static AdmissionPolicy read(AdmissionModel model, DataInput in) throws IOException {
        BacklogStates states = new BacklogStates(model, Progress.NONE);
        return new AdmissionPolicy(model, states, in.readDouble(), Binary.readTable(in, new double[states.size()]));
    }
}
