package dev.hasten.solver.reschedule;

import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.internal.Crew;
import dev.hasten.solver.reschedule.internal.ExactSolver;
import dev.hasten.solver.reschedule.internal.SchedulePlanner;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What to book, move and start. An exact policy holds a table of every situation that it can lead to, and solves any
 * other afresh. An approximate one holds its baseline, and plans each later situation by simulation.
 */
public final class ReschedulePolicy extends SolvedPolicy<RescheduleModel> {
    /** The bytes of tables up to which `auto` solves exactly, and up to which a situation is solved afresh. */
    private static final long AUTO_BYTES = 1L << 30;

    private static final long AFRESH_BYTES = 1L << 25;

    /** The activities that may be simulated to find an approximate policy's value. */
    private static final double VALUE_WORK = 1.5e8;

    private static final int RULE_RUNS = 1000;
    private static final int KEPT_NUMBERS = 1 << 20;
    private static final long SEED = 0x56414C55L;

    private final Map<Situation, Advice> table;
    private final Map<Situation, Advice> recent = new ConcurrentHashMap<>();
    private final Size size;
    private final double standardError;

    private ReschedulePolicy(
            RescheduleModel model, Method method, Map<Situation, Advice> table, Size size, double standardError) {
        super(model, method);
        this.table = new LinkedHashMap<>(table);
        this.size = size;
        this.standardError = standardError;
        // Once the baseline is booked, the opening's advice still holds.
        Advice opening = opening();
        this.table.put(key(model.opening().with(opening.booked()::get)), opening);
    }

    static ReschedulePolicy solve(RescheduleModel model, SolveOptions options) {
        if (options.method() != Method.APPROXIMATE) {
            long memory = options.method() == Method.EXACT ? options.memory() : Math.min(options.memory(), AUTO_BYTES);
            ExactSolver.Solution solution = ExactSolver.solve(model, model.opening(), options.withMemory(memory));
            if (!solution.table().isEmpty()) {
                return new ReschedulePolicy(model, Method.EXACT, solution.table(), solution.size(), 0);
            }
            if (options.method() == Method.EXACT) {
                throw solution.size().tooLarge(model.name(), memory);
            }
        }
        return approximate(model, SchedulePlanner.open(model, options.progress()), model.size(), 0)
                .valued(options);
    }

    private static ReschedulePolicy approximate(
            RescheduleModel model, Advice opening, Size size, double standardError) {
        return new ReschedulePolicy(model, Method.APPROXIMATE, Map.of(model.opening(), opening), size, standardError);
    }

    /**
     * The same policy with its simulated value. Its own runs are dear, so they only measure its gain over shifting its
     * baseline right, whose cost is found in many cheap runs. If there is no time for two, no gain is claimed.
     */
    private ReschedulePolicy valued(SolveOptions options) {
        Advice opening = opening();
        Function<Situation, Advice> shifting = SchedulingRules.shiftRight(model, opening.booked());
        int own = runsWithin(VALUE_WORK);
        Performance.Tally rule = new Performance.Tally();
        Performance.Tally gain = new Performance.Tally();
        for (int run = 0; run < Math.min(RULE_RUNS, 2 + 100 * own); run++) {
            new SimulatedSchedule(model, SEED, -1 - run).follow(shifting).addTo(rule);
        }
        Crew.map(
                        IntStream.range(0, own < 2 || options.secondsLeft().getAsDouble() <= 0 ? 0 : own)
                                .boxed()
                                .toList(),
                        "Simulating",
                        options.progress(),
                        run -> new SimulatedSchedule(model, SEED, run)
                                        .follow(shifting)
                                        .cost()
                                - new SimulatedSchedule(model, SEED, run)
                                        .follow(this::advise)
                                        .cost())
                .forEach(saved -> gain.add(saved, false, 0));
        double value =
                Math.max(model.bound(), rule.result("").mean() - gain.result("").mean());
        return approximate(
                model,
                new Advice(opening.starts(), opening.booked(), value, opening.lateChance(), method()),
                size,
                Math.hypot(rule.result("").standardError(), gain.result("").standardError()));
    }

    private int runsWithin(double work) {
        double periods =
                Math.max(model.criticalPath(), Collections.max(opening().booked()));
        return (int) Math.min(RULE_RUNS, work / (1 + periods) / SchedulePlanner.work(model));
    }

    @Override
    public int affordableRuns() {
        return method() == Method.EXACT ? Integer.MAX_VALUE : Math.max(2, runsWithin(2 * VALUE_WORK));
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

    /** What to do in a situation in which the project is not over. */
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
        advice = advice != null ? advice : SchedulePlanner.plan(model, situation);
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
        Map<String, Function<Situation, Advice>> rules = new LinkedHashMap<>(Map.of("hasten", this::advise));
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
