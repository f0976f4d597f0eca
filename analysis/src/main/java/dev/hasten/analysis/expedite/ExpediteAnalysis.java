package dev.hasten.analysis.expedite;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.Learner;
import dev.hasten.analysis.kind.AnalysisKind;
import dev.hasten.analysis.view.KindView;
import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.Optional;

/** Registers {@code expedite} for analysis. */
public final class ExpediteAnalysis implements AnalysisKind {
    @Override
    public String name() {
        return ExpediteModel.KIND;
    }

    @Override
    public KindView view(Policy policy) {
        return new ExpediteView((ExpeditePolicy) policy);
    }

    @Override
    public Optional<Fitter> fitter(Model model, Fitter.Shared shared) {
        return Optional.of(new ExpediteFitter((ExpediteModel) model, shared));
    }

    @Override
    public Optional<Learner> learner() {
        return Optional.of(new RowLearner());
    }
}
