package dev.hasten.analysis.risk;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.kind.AnalysisKind;
import dev.hasten.analysis.view.KindView;
import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.risk.RiskModel;
import dev.hasten.solver.risk.RiskPolicy;
import java.util.List;
import java.util.Optional;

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

    @Override
    public Optional<Fitter> fitter(Model model, Fitter.Shared shared) {
        return Optional.of(new RiskFitter((RiskModel) model));
    }

    @Override
    public Optional<List<String>> assumedFields() {
        return Optional.of(List.of());
    }
}
