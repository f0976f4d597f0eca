package dev.hasten.solver.reschedule;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.reschedule.internal.ExactSolver;
import dev.hasten.solver.reschedule.internal.SchedulePlanner;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What to book, move and start. An exact policy holds a table of every situation that it can lead to, and solves any
 * other afresh. An approximate one holds its baseline, and plans each later situation by simulation.
 */
public final class ReschedulePolicy extends SolvedPolicy<RescheduleModel> implements SchedulingRule {
    /** The bytes of tables up to which a situation is solved afresh. */
    private static final long AFRESH_BYTES = 1L << 25;

    private static final int KEPT_NUMBERS = 1 << 20;

    private final Map<Situation, Advice> table;
    private final Map<Situation, Advice> recent = new ConcurrentHashMap<>();
    private final Size size;
    private final double standardError;

    ReschedulePolicy(
            RescheduleModel model, Method method, Map<Situation, Advice> table, Size size, double standardError) {
        super(model, method);
        this.table = new LinkedHashMap<>(table);
        this.size = size;
        this.standardError = standardError;
        // Once the baseline is booked, the opening's advice still holds.
        Advice opening = opening();
        this.table.put(key(model.opening().with(opening.booked()::get)), opening);
    }

    @Override
    public int affordableRuns() {
        return method() == Method.EXACT
                ? Integer.MAX_VALUE
                : Math.max(2, RescheduleSolver.runsWithin(this, 2 * RescheduleSolver.VALUE_WORK));
    }

    private Situation key(Situation situation) {
        return method() == Method.EXACT ? ExactSolver.key(model, situation) : situation;
    }

    /** What to expect if the bookings are kept, and shifted right only when that is forced. It is simulated. */
    public Advice unaided(Situation situation) {
        return SchedulePlanner.unaided(
                model,
                situation.isBooked()
                        ? situation
                        : situation.with(advise(situation).booked()::get));
    }

    @Override
    public Advice advise(Situation situation) {
        Advice known = table.get(key(situation));
        known = known != null ? known : recent.get(situation);
        if (known != null) {
            return known;
        }
        Advice advice = method() == Method.EXACT
                ? ExactSolver.solve(
                                model,
                                situation,
                                SolveOptions.defaults().withThreads(1).withMemory(AFRESH_BYTES))
                        .table()
                        .get(key(situation))
                : null;
        advice = advice != null
                ? advice
                : SchedulePlanner.plan(model, situation, opening().booked());
        if (recent.size() > KEPT_NUMBERS / (16 + model.network().size())) {
            recent.clear();
        }
        recent.put(situation, advice);
        return advice;
    }

    /** The first advice, which holds the baseline. */
    public Advice opening() {
        return advise(model.opening());
    }

    @Override
    public double value() {
        return opening().cost();
    }

    @Override
    public Size size() {
        return size;
    }

    @Override
    public boolean isSlow() {
        return true;
    }

    @Override
    public Optional<Estimate> estimate() {
        return method() == Method.EXACT ? Optional.empty() : Optional.of(new Estimate(standardError, model.bound()));
    }

    @Override
    public List<Performance> compare(int runs, long seed, Progress progress) {
        Map<String, SchedulingRule> rules = new LinkedHashMap<>(Map.of(Performance.OURS, this));
        rules.putAll(SchedulingRules.all(model));
        rules.put(
                "buffered-shift-right",
                SchedulingRules.shiftRight(model, opening().booked()));
        return Performance.compare(
                rules,
                runs,
                progress,
                (rule, run, tally) ->
                        new SimulatedSchedule(model, seed, run).follow(rule).addTo(tally));
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeBoolean(method() == Method.EXACT);
        Binary.writeDoubles(out, standardError, size.states(), size.finishedSets(), size.bytes());
        Binary.writeList(out, table.entrySet(), (entry, to) -> {
            entry.getKey().write(to);
            entry.getValue().write(to);
        });
    }

    static ReschedulePolicy read(RescheduleModel model, DataInput in) throws IOException {
        Method method = in.readBoolean() ? Method.EXACT : Method.APPROXIMATE;
        double[] figures = Binary.readDoubles(in, 4);
        Map<Situation, Advice> table = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            table.put(Situation.read(in), Advice.read(in, method));
        }
        return new ReschedulePolicy(
                model, method, table, new Size(figures[1], figures[2], figures[3], method != Method.EXACT), figures[0]);
    }
}
