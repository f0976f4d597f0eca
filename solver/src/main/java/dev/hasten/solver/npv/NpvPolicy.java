package dev.hasten.solver.npv;

import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.Progress;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * When to start the activities of an {@link NpvModel}. Sets of activities are by their numbers, and are not changed.
 */
public interface NpvPolicy extends Policy, StartRule {
    @Override
    NpvModel model();

    /** What lies ahead of an unfinished project. Cash that is due at a start counts as yet to be paid. */
    Forecast forecast(BitSet finished, BitSet running);

    /** False if forecasts are simulated, or work runs that the policy would not have started. */
    boolean isExact(BitSet finished, BitSet running);

    @Override
    default List<Performance> compare(int runs, long seed, Progress progress) {
        Map<String, StartRule> rules = new LinkedHashMap<>(Map.of(Performance.OURS, this));
        rules.put("early-start", StartRule.EARLY);
        return Performance.compare(
                rules,
                runs,
                progress,
                (rule, run, tally) ->
                        new SimulatedProject(model(), seed, run).follow(rule).addTo(tally));
    }

    /** The expected net present value under the policy, and if everything starts as early as it can. */
    record Forecast(double value, double earlyValue) {}
}
