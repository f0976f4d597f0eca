package dev.hasten.analysis.reschedule;

import dev.hasten.analysis.kind.AnalysisKind;
import dev.hasten.analysis.view.KindView;
import dev.hasten.solver.Policy;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.ReschedulePolicy;

/** Registers {@code reschedule} for analysis. */
public final class RescheduleAnalysis implements AnalysisKind {
    @Override
    public String name() {
        return RescheduleModel.KIND;
    }

    @Override
    public KindView view(Policy policy) {
        return new RescheduleView((ReschedulePolicy) policy);
    }
}
