package dev.hasten.solver.risk;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.risk.internal.ShapeMaster;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What is known of a project at some moment.
 *
 * @param durations of the work that is left, by activity
 * @param chances of each choice; 0 or 1 once it is settled
 * @param due the periods left, which may be below zero
 */
public record Prospect(RiskModel model, List<Distribution> durations, List<Double> chances, double due) {
    /** Up to this many shapes, {@link #quickly} is exact. */
    private static final int QUICK_SHAPES = 32;

    /** This prospect with another number of periods left until it is due. */
    public Prospect dueIn(double periods) {
        return new Prospect(model, durations, chances, periods);
    }

    /** The number of shapes that can still come about. */
    public double shapes() {
        long openLinks = chances.stream()
                .limit(model.doubts().size())
                .filter(chance -> chance > 0 && chance < 1)
                .count();
        double shapes = Math.scalb(1.0, (int) Math.min(600, openLinks));
        for (int branch = 0; branch < model.branches().size(); branch++) {
            long openPlans = chances.subList(model.firstPlan(branch), model.firstPlan(branch + 1)).stream()
                    .filter(chance -> chance > 0)
                    .count();
            shapes = Math.min(1e200, shapes * openPlans);
        }
        return shapes;
    }

    /**
     * The shape that some draws give.
     *
     * @param share a number from 0 up to 1 for each doubtful link, and for the first plan of each branch
     */
    public BitSet shape(IntToDoubleFunction share) {
        BitSet shape = new BitSet();
        IntStream.range(0, model.doubts().size())
                .forEach(doubt -> shape.set(doubt, share.applyAsDouble(doubt) < chances.get(doubt)));
        for (int branch = 0; branch < model.branches().size(); branch++) {
            int plan = model.firstPlan(branch);
            double left = share.applyAsDouble(plan) - chances.get(plan);
            while (left >= 0 && plan + 1 < model.firstPlan(branch + 1)) {
                left -= chances.get(++plan);
            }
            shape.set(plan);
        }
        return shape;
    }

    /**
     * The worst case within some tens of milliseconds: exact if few shapes are left, and else only bounded from above.
     */
    public WorstCase quickly() {
        return isQuicklyExact() ? ShapeMaster.solve(this, SolveOptions.defaults()) : ShapeMaster.above(this);
    }

    /** Whether few enough shapes are left for {@link #quickly} to be exact. */
    public boolean isQuicklyExact() {
        return shapes() <= QUICK_SHAPES;
    }
}
