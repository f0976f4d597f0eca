package dev.hasten.solver.admission;

import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.internal.AverageCost;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.internal.Crew;
import dev.hasten.solver.internal.Deadlines;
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
    private final double[] costs;
    private final double profit;

    private AdmissionPolicy(AdmissionModel model, BacklogStates states, double profit, double[] costs) {
        super(model, Method.EXACT);
        this.states = states;
        this.profit = profit;
        this.costs = costs;
    }

    static AdmissionPolicy solve(AdmissionModel model, SolveOptions options) {
        Progress progress = (stage, done, total) -> {
            options.progress().report(stage, done, total);
            if (options.isTimeUp()) {
                throw Deadlines.missed(model);
            }
        };
        BacklogStates states = new BacklogStates(model);
        AverageCost solved = new AverageCost(
                states.size(),
                model.types().stream()
                        .mapToDouble(AdmissionModel.Type::arrivalRate)
                        .sum(),
                states,
                progress);
        // Rejecting everything earns nothing, so what lies below that is rounding.
        return new AdmissionPolicy(model, states, -solved.cost() < 1e-8 ? 0 : -solved.cost(), solved.values());
    }

    @Override
    public double value() {
        return profit;
    }

    /** The backlog once an idle bottleneck has started what waits. */
    private Backlog started(Backlog backlog) {
        return backlog.serving() >= 0 || backlog.queue() == 0
                ? backlog
                : backlog.with(next(backlog), -1, next(backlog));
    }

    @Override
    public Verdict onArrival(Backlog backlog, int family) {
        int state = states.of(started(backlog));
        return Collections.min(
                List.of(Verdict.values()),
                Comparator.comparingDouble(verdict -> states.arrivals(state, family, verdict, costs)));
    }

    @Override
    public boolean accepts(Backlog backlog, int type) {
        return gain(backlog, type) > 0;
    }

    /** What taking an order of a known type adds to the profit; minus infinity if there is no room. */
    public double gain(Backlog backlog, int type) {
        int state = states.of(started(backlog));
        int taken = states.afterAccepting(state, type);
        return taken < 0 ? Double.NEGATIVE_INFINITY : costs[state] - costs[taken];
    }

    @Override
    public int next(Backlog backlog) {
        return IntStream.range(0, model.types().size())
                .filter(type -> backlog.waiting().get(type) > 0)
                .boxed()
                .min(Comparator.comparingDouble(type -> costs[states.of(backlog.with(type, -1, type))]))
                .orElseThrow();
    }

    @Override
    public boolean overtime(Backlog backlog) {
        return backlog.serving() >= 0 && states.overtime(states.of(backlog), costs) < 0;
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
        return Crew.map(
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
        Binary.writeTable(out, costs, new double[costs.length]);
    }

    static AdmissionPolicy read(AdmissionModel model, DataInput in) throws IOException {
        BacklogStates states = new BacklogStates(model);
        return new AdmissionPolicy(model, states, in.readDouble(), Binary.readTable(in, new double[states.size()]));
    }
}
