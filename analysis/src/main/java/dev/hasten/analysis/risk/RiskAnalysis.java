package dev.hasten.analysis.risk;

import dev.hasten.analysis.kind.AnalysisKind;
import dev.hasten.analysis.view.KindView;
import dev.hasten.solver.Policy;
import dev.hasten.solver.risk.RiskModel;
import dev.hasten.solver.risk.RiskPolicy;

/** Registers {@code risk} for analysis. */
public final class RiskAnalysis implements AnalysisKind {
    @Override
    public String name() {
        return RiskModel.KIND;
    }

    @Override
    public KindView view(Policy policy) {
        return new RiskView((RiskPolicy) policy);
    }

    @Override
    public boolean takesWishes() {
        return true;
    }
}
