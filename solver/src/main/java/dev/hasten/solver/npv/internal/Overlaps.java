package dev.hasten.solver.npv.internal;

import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.SimulatedProject;
import dev.hasten.solver.npv.StartRule;
import java.util.Arrays;
import java.util.BitSet;

/** How a project's activities lie in time to each other when a rule starts them, on average over simulated runs. */
final class Overlaps {
    private static final long SEED = 0x4C494E4B;
    private static final int RUNS = 300;

    private final double[][] periods;

    /** By activity, the mean time halfway between its start and its end. */
    private final double[] middles;

    Overlaps(NpvModel model, StartRule rule) {
        int size = model.network().size();
        periods = new double[size][size];
        middles = new double[size];
        for (int run = 0; run < RUNS; run++) {
            add(new SimulatedProject(model, SEED, run), rule);
        }
    }

    private void add(SimulatedProject project, StartRule rule) {
        double[] starts = new double[middles.length];
        double[] ends = new double[middles.length];
        Arrays.fill(starts, Double.POSITIVE_INFINITY);
        Arrays.fill(ends, Double.POSITIVE_INFINITY);
        project.follow((finished, open, running) -> {
            BitSet work = rule.work(finished, open, running);
            work.stream().forEach(activity -> starts[activity] = Math.min(starts[activity], project.now()));
            finished.stream().forEach(activity -> ends[activity] = Math.min(ends[activity], project.now()));
            return work;
        });
        // The rule is not asked at the very end, nor while an activity that takes no time runs.
        Arrays.setAll(ends, activity -> Math.min(ends[activity], project.now()));
        Arrays.setAll(starts, activity -> Math.min(starts[activity], ends[activity]));
        for (int earlier = 0; earlier < middles.length; earlier++) {
            middles[earlier] += (starts[earlier] + ends[earlier]) / 2 / RUNS;
            for (int later = 0; later < middles.length; later++) {
                periods[earlier][later] += Math.max(0, ends[earlier] - starts[later]) / RUNS;
            }
        }
    }

    /** The mean periods by which one activity would be held up if it had to wait for the end of another. */
    double periods(int earlier, int later) {
        return periods[earlier][later];
    }

    /** The mean periods from the middle of one activity to the middle of another; negative if that comes first. */
    double distance(int earlier, int later) {
        return middles[later] - middles[earlier];
    }
}
