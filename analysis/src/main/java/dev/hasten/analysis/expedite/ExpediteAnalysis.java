package dev.hasten.analysis.expedite;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.Learner;
import dev.hasten.analysis.kind.AnalysisKind;
import dev.hasten.analysis.view.KindView;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.ArrayList;
import java.util.List;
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

    /** Using more than is shared is no error, since a {@code capacity} event can add units. */
    @Override
    public List<String> warnings(Model model) {
        ExpediteModel expediting = (ExpediteModel) model;
        List<String> warnings = new ArrayList<>();
        for (Activity activity : expediting.activities()) {
            List<String> options = activity.options().names();
            for (int option = 0; option < options.size(); option++) {
                String subject = Spelling.quote(options.get(option)) + " of " + Spelling.quote(activity.id());
                activity.options().uses(option).forEach((capacity, used) -> {
                    int shared = expediting.capacities().shared().getOrDefault(capacity, used);
                    if (used > shared) {
                        warnings.add(subject + " uses " + used + " of " + Spelling.quote(capacity)
                                + ", but `shared` gives " + shared
                                + ". It is never advised unless a `capacity` event adds units."
                                + " Raise `shared`, or lower `uses`.");
                    }
                });
            }
        }
        return warnings;
    }
}
