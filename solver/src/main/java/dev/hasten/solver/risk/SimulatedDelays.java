package dev.hasten.solver.risk;

import dev.hasten.solver.Performance;
import dev.hasten.solver.internal.Draws;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One project with everything drawn independently, and each activity started as early as it can be. Times are in
 * periods.
 */
public final class SimulatedDelays {
    private final double[] starts;
    private final double[] ends;
    private final BitSet present = new BitSet();
    private final double due;

    /** Samples a project. Its random draws are fixed by the seed and the run's number. */
    public SimulatedDelays(Prospect prospect, long seed, int number) {
        RiskModel model = prospect.model();
        Draws draws = Draws.ofRun(seed, number);
        BitSet shape = prospect.shape(choice -> draws.uniform(choice, 1));
        Map<Integer, List<RiskModel.Doubt>> held = shape.stream()
                .filter(choice -> choice < model.doubts().size())
                .mapToObj(model.doubts()::get)
                .collect(Collectors.groupingBy(RiskModel.Doubt::to));
        due = prospect.due();
        starts = new double[model.network().size()];
        ends = new double[starts.length];
        for (int activity : model.order()) {
            if (model.planOf(activity) < 0 || shape.get(model.planOf(activity))) {
                present.set(activity);
                Arrays.stream(model.network().predecessors(activity))
                        .forEach(before -> starts[activity] = Math.max(starts[activity], ends[before]));
                held.getOrDefault(activity, List.of())
                        .forEach(doubt -> starts[activity] = Math.max(starts[activity], ends[doubt.from()]));
                ends[activity] =
                        starts[activity] + prospect.durations().get(activity).quantile(draws.uniform(activity, 0));
            }
        }
    }

    /** The activities that take place: all but those of the plans that were not taken. */
    public IntStream present() {
        return present.stream();
    }

    public double start(int activity) {
        return starts[activity];
    }

    public double end(int activity) {
        return ends[activity];
    }

    /** When the last activity ends. */
    public double end() {
        return Arrays.stream(ends).max().orElse(0);
    }

    /** Counts its tardiness. */
    public void addTo(Performance.Tally tally) {
        tally.add(Math.max(0, end() - due), end() > due + 1e-9, end());
    }
}
