package dev.hasten.analysis;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.Learner;
import dev.hasten.analysis.kind.AnalysisKind;
import dev.hasten.analysis.view.KindView;
import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.kind.Registry;
import java.util.Optional;

/** Finds what shows a policy, and what fits a model, by their kind. */
public final class Analyses {
    private static final Registry<AnalysisKind> KINDS = new Registry<>(AnalysisKind.class);

    private Analyses() {}

    /** How a policy and its orders are shown. */
    public static KindView view(Policy policy) {
        return KINDS.find(policy.model().kind()).map(kind -> kind.view(policy)).orElseGet(() -> new KindView(policy));
    }

    /** What estimates a model from history, if its kind can be. */
    public static Optional<Fitter> fitter(Model model, Fitter.Shared shared) {
        return KINDS.find(model.kind()).flatMap(kind -> kind.fitter(model, shared));
    }

    /** What makes a model from an export. */
    public static Learner learner() {
        return KINDS.names().stream()
                .flatMap(kind -> KINDS.get(kind).learner().stream())
                .findFirst()
                .orElseThrow();
    }

    /** See {@link AnalysisKind#takesWishes}. */
    public static boolean takesWishes(Model model) {
        return KINDS.find(model.kind()).filter(AnalysisKind::takesWishes).isPresent();
    }
}
