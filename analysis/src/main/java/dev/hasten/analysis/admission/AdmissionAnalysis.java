package dev.hasten.analysis.admission;

import dev.hasten.analysis.kind.AnalysisKind;
import dev.hasten.analysis.view.KindView;
import dev.hasten.solver.Policy;
import dev.hasten.solver.admission.AdmissionModel;
import dev.hasten.solver.admission.AdmissionPolicy;

/** Registers {@code admission} for analysis. */
public final class AdmissionAnalysis implements AnalysisKind {
    @Override
    public String name() {
        return AdmissionModel.KIND;
    }

    @Override
    public KindView view(Policy policy) {
        return new AdmissionView((AdmissionPolicy) policy);
    }
}
