package dev.hasten.solver.reschedule;

import dev.hasten.solver.Mean;
import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.Crew;
import dev.hasten.solver.reschedule.internal.ExactSolver;
import dev.hasten.solver.reschedule.internal.SchedulePlanner;
import java.util.Collections;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds a {@link ReschedulePolicy}: exactly where the tables fit, and else by simulation. */
final class RescheduleSolver {
    /** The bytes of tables up to which `auto` solves exactly. */
    private static final long AUTO_BYTES = 1L << 30;

    /** The activities that may be simulated to find an approximate policy's value. */
    static final double VALUE_WORK = 1.5e8;

    private static final int MOST_RUNS = 1000;
    private static final int LEAST_RULE_RUNS = 30;
    private static final long SEED = 0x56414C55L;

    private RescheduleSolver() {}

    static ReschedulePolicy solve(RescheduleModel model, SolveOptions options) {
        ModelException.require(
                options.method() != Method.EXACT || model.anchors().isEmpty(),
                "The exact solver takes no wait that counts from a start. Use `--method approximate`.");
        if (options.method() != Method.APPROXIMATE && model.anchors().isEmpty()) {
            long memory = options.method() == Method.EXACT ? options.memory() : Math.min(options.memory(), AUTO_BYTES);
            ExactSolver.Solution solution = ExactSolver.solve(model, model.opening(), options.withMemory(memory));
            if (!solution.table().isEmpty()) {
                return new ReschedulePolicy(model, Method.EXACT, solution.table(), solution.size(), 0);
            }
            if (options.method() == Method.EXACT) {
                throw solution.size().tooLarge(model.name(), memory);
            }
        }
        return valued(approximate(model, SchedulePlanner.open(model, options.progress()), model.size(), 0), options);
    }

    private static ReschedulePolicy approximate(
            RescheduleModel model, Advice opening, Size size, double standardError) {
        return new ReschedulePolicy(model, Method.APPROXIMATE, Map.of(model.opening(), opening), size, standardError);
    }

    /**
     * The same policy with its simulated value. Its own runs are dear, so they only measure its gain over shifting its
     * baseline right, whose cost is found in many cheap runs. If there is no time for two, no gain is claimed.
     */
    private static ReschedulePolicy valued(ReschedulePolicy policy, SolveOptions options) {
        RescheduleModel model = policy.model();
        Advice opening = policy.opening();
        SchedulingRule shifting = SchedulingRules.shiftRight(model, opening.booked());
        int own = runsWithin(policy, VALUE_WORK);
        Mean rule = new Mean();
        Mean gain = new Mean();
        for (int run = 0; run < Math.min(MOST_RUNS, LEAST_RULE_RUNS + 100 * own); run++) {
            rule.add(cost(model, shifting, -1 - run));
        }
        int runs = own < 2 || options.secondsLeft().getAsDouble() <= 0 ? 0 : own;
        Crew.map(
                        IntStream.range(0, runs).boxed().toList(),
                        "Simulating",
                        options,
                        run -> cost(model, shifting, run) - cost(model, policy, run))
                .forEach(gain::add);
        double value = Math.max(model.bound(), rule.value() - gain.value());
        return approximate(
                model,
                new Advice(opening.starts(), opening.booked(), value, opening.lateChance(), policy.method()),
                policy.size(),
                Math.hypot(rule.standardError(), gain.standardError()));
    }

    private static double cost(RescheduleModel model, SchedulingRule rule, int run) {
        return new SimulatedSchedule(model, SEED, run).follow(rule).cost();
    }

    /** How many runs of an approximate policy simulate no more than so many activities. */
    static int runsWithin(ReschedulePolicy policy, double work) {
        double periods = Math.max(
                policy.model().criticalPath(), Collections.max(policy.opening().booked()));
        return (int) Math.min(MOST_RUNS, work / (1 + periods) / SchedulePlanner.work(policy.model()));
    }
}
