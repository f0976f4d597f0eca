package dev.hasten.solver.npv.internal;

import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.SimulatedProject;
import dev.hasten.solver.npv.StartRule;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One simulated project whose value has most of its luck taken out. Let h be what the tables say that the end of a
 * running activity adds to the project's value. Its end, which comes at the rate λ, brings h, and each period of its
 * running is expected to bring λh. The difference has mean zero under any rule and for any h, so it is taken off. The
 * better the tables, the less variance is left.
 */
final class SteadyRun implements StartRule {
    private final NpvModel model;
    private final StartRule rule;
    private final PartTables tables;
    private final SimulatedProject project;

    /** The activities that have run since the last decision, and by activity its h then. */
    private final BitSet watched = new BitSet();

    private final double[] gains;
    private double since;
    private double luck;

    private SteadyRun(StartRule rule, PartTables tables, SimulatedProject project) {
        this.rule = rule;
        this.tables = tables;
        this.project = project;
        model = tables.model;
        gains = new double[model.network().size()];
    }

    /**
     * Follows a rule to the project's end, and returns an unbiased estimate of its value: without tables, the plain
     * one.
     */
    static double value(SimulatedProject project, StartRule rule, @Nullable PartTables tables) {
        if (tables == null) {
            return project.follow(rule).value();
        }
        SteadyRun run = new SteadyRun(rule, tables, project);
        project.follow(run);
        run.settle();
        return project.value() - run.luck;
    }

    @Override
    public BitSet work(BitSet finished, BitSet open, BitSet running) {
        settle();
        BitSet work = rule.work(finished, open, running);
        PartTables.State state = tables.at(finished);
        for (int activity = work.nextSetBit(0); activity >= 0; activity = work.nextSetBit(activity + 1)) {
            NpvModel.Activity task = model.activity(activity);
            if (!task.isWait() && task.mean() > 0) {
                watched.set(activity);
                // A table counts the cash of a running activity as yet to be paid.
                gains[activity] = state.gain(tables.home(activity), activity) + task.cash();
            }
        }
        return work;
    }

    /** Books the luck since the last decision. */
    private void settle() {
        double discount = model.terms().discount();
        double periods = project.now() - since;
        double then = StrictMath.exp(-discount * since);
        double span = discount == 0 ? periods : -StrictMath.expm1(-discount * periods) / discount;
        for (int activity = watched.nextSetBit(0); activity >= 0; activity = watched.nextSetBit(activity + 1)) {
            double ended = project.isRunning(activity) ? 0 : 1 - discount * span;
            luck += then * gains[activity] * (ended - model.rate(activity) * span);
        }
        watched.clear();
        since = project.now();
    }
}
