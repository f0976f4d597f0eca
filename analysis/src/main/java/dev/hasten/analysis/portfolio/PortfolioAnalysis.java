package dev.hasten.analysis.portfolio;

import dev.hasten.analysis.kind.AnalysisKind;
import dev.hasten.analysis.view.KindView;
import dev.hasten.solver.Policy;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;

/** Registers {@code portfolio} for analysis. */
public final class PortfolioAnalysis implements AnalysisKind {
    @Override
    public String name() {
        return PortfolioModel.KIND;
    }

    @Override
    public KindView view(Policy policy) {
        return new PortfolioView((PortfolioPolicy) policy);
    }
}
