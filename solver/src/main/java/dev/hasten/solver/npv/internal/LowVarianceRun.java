package dev.hasten.solver.npv.internal;

import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.SimulatedProject;
import dev.hasten.solver.npv.StartRule;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Simulates one project, and takes most of the luck out of its value: a control variate.
 *
 * <p>Let h be what some tables say that the end of a running activity adds to the project's value. That end comes at
 * the rate λ, so each period of running is expected to bring λh, and the end itself really brings h. The difference is
 * luck. Its mean is zero under any rule and for any h, so it can be subtracted. The better the tables, the less
 * variance is left.
 */
final class LowVarianceRun implements StartRule {
    private final NpvModel model;
    private final StartRule rule;
    private final TableRule guide;
    private final SimulatedProject project;

    /** The activities that have run since the last decision, and by activity its h then. */
    private final BitSet watched = new BitSet();

    private final double[] gains;
    private double since;
    private double luck;

    private LowVarianceRun(StartRule rule, TableRule guide, SimulatedProject project) {
        this.rule = rule;
        this.guide = guide;
        this.project = project;
        model = guide.tables().model;
        gains = new double[model.network().size()];
    }

    /**
     * Follows a rule to the project's end, and returns an unbiased estimate of its value.
     *
     * @param guide the rule whose tables give h; if there is none, all the luck stays in
     */
    static double value(SimulatedProject project, StartRule rule, @Nullable TableRule guide) {
        if (guide == null) {
            return project.follow(rule).value();
        }
        LowVarianceRun run = new LowVarianceRun(rule, guide, project);
        project.follow(run);
        run.settle();
        return project.value() - run.luck;
    }

    @Override
    public BitSet work(BitSet finished, BitSet open, BitSet running) {
        settle();
        BitSet work = rule.work(finished, open, running);
        IntToDoubleFunction gain = guide.gains(finished);
        for (int activity = work.nextSetBit(0); activity >= 0; activity = work.nextSetBit(activity + 1)) {
            NpvModel.Activity task = model.activity(activity);
            if (!task.isWait() && task.mean() > 0) {
                watched.set(activity);
                // A table counts the cash of a running activity as yet to be paid.
                gains[activity] = gain.applyAsDouble(activity) + task.cash();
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
