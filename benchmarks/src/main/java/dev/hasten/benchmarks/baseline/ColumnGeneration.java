package dev.hasten.benchmarks.baseline;

import dev.hasten.solver.risk.Prospect;
import dev.hasten.solver.risk.internal.MasterProgram;
import dev.hasten.solver.risk.internal.PathFlow;
import dev.hasten.solver.risk.internal.PricingProgram;
import java.util.BitSet;

/**
 * The procedure of Chen's chapter 3: each round solves the master, and adds the one shape that the mixed-integer
 * program finds. It shares Hasten's two programs, the master's warm start included.
 */
public final class ColumnGeneration {
    private ColumnGeneration() {}

    /** The worst expected tardiness. */
    public static double solve(Prospect prospect) {
        PathFlow flow = new PathFlow(prospect);
        try (MasterProgram master = new MasterProgram(prospect);
                PricingProgram pricing = new PricingProgram(prospect, flow)) {
            MasterProgram.first(prospect)
                    .forEach(shape -> master.add(shape, flow.of(shape).value()));
            while (true) {
                MasterProgram.Mix mix = master.solve();
                PricingProgram.Priced priced = pricing.solve(mix.prices(), Double.POSITIVE_INFINITY);
                BitSet shape = priced.shapes().get(0);
                if (priced.bound() - mix.base() <= 1e-7 * mix.value()
                        || !master.add(shape, flow.of(shape).value())) {
                    return mix.value();
                }
            }
        }
    }
}
