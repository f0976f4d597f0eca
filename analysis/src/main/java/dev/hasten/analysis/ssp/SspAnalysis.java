package dev.hasten.analysis.ssp;

import dev.hasten.analysis.kind.AnalysisKind;
import dev.hasten.analysis.view.KindView;
import dev.hasten.solver.Policy;
import dev.hasten.solver.ssp.SspModel;
import dev.hasten.solver.ssp.SspPolicy;

/** Registers {@code ssp} for analysis. */
public final class SspAnalysis implements AnalysisKind {
    @Override
    public String name() {
        return SspModel.KIND;
    }

    @Override
    public KindView view(Policy policy) {
        return new SspView((SspPolicy) policy);
    }
}
