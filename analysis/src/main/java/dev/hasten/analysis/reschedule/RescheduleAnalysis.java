package dev.hasten.analysis.reschedule;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.kind.AnalysisKind;
import dev.hasten.analysis.view.KindView;
import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.ReschedulePolicy;
import java.util.List;
import java.util.Optional;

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

    @Override
    public Optional<Fitter> fitter(Model model, Fitter.Shared shared) {
        return Optional.of(new RescheduleFitter((RescheduleModel) model));
    }

    @Override
    public Optional<List<String>> assumedFields() {
        return Optional.of(List.of("costs: {late: 100}", "move: {cost: 40, noticeFactor: 0.8}"));
    }
}
