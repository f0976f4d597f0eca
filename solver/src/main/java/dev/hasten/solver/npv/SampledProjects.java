package dev.hasten.solver.npv;

import dev.hasten.solver.Distribution;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What simulation says of the rest of a project, under a rule and if everything starts as early as it can.
 *
 * @param ends the periods to the end under the rule; null if it abandons the project
 */
public record SampledProjects(
        NpvPolicy.Forecast forecast, @Nullable Distribution ends, Distribution earlyEnds) {
    private static final long SEED = 0x454E4453L;
    private static final int ACTIVITIES = 20_000;

    /**
     * Simulates the rule and starting early on the same draws. Every state uses the same draws too.
     *
     * @param durations for some activities, the periods that they still need
     */
    public static SampledProjects of(
            NpvModel model, StartRule rule, BitSet finished, BitSet running, Map<Integer, Distribution> durations) {
        int runs = Math.max(40, Math.min(2000, ACTIVITIES / (model.network().size() - finished.cardinality())));
        double[] ends = new double[runs];
        double[] earlyEnds = new double[runs];
        int completed = 0;
        double value = 0;
        double earlyValue = 0;
        for (int run = 0; run < runs; run++) {
            SimulatedProject project = new SimulatedProject(model, SEED, run, finished).lasting(durations);
            running.stream().forEach(activity -> project.start(activity, 0));
            value += project.follow(rule).value() / runs;
            if (project.isFinished()) {
                ends[completed++] = project.now();
            }
            SimulatedProject early = new SimulatedProject(model, SEED, run, finished)
                    .lasting(durations)
                    .follow(StartRule.EARLY);
            earlyValue += early.value() / runs;
            earlyEnds[run] = early.now();
        }
        return new SampledProjects(
                new NpvPolicy.Forecast(value, earlyValue),
                2 * completed < runs ? null : Distribution.ofSamples(Arrays.copyOf(ends, completed)),
                Distribution.ofSamples(earlyEnds));
    }
}
