package dev.hasten.analysis;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.Learner;
import dev.hasten.analysis.kind.AnalysisKind;
import dev.hasten.analysis.view.KindView;
import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.kind.Registry;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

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

    /**
     * The kinds whose models can be learnt from an export. The first is the default, which has the {@link #learner}.
     */
    public static List<String> learnable() {
        return Stream.concat(
                        KINDS.names().stream()
                                .filter(kind -> KINDS.get(kind).learner().isPresent()),
                        KINDS.names().stream()
                                .filter(kind -> assumedFields(kind).isPresent()))
                .toList();
    }

    /** See {@link AnalysisKind#assumedFields}. */
    public static Optional<List<String>> assumedFields(String kind) {
        return KINDS.find(kind).flatMap(AnalysisKind::assumedFields);
    }

    /** See {@link AnalysisKind#warnings}. */
    public static List<String> warnings(Model model) {
        return KINDS.find(model.kind()).map(kind -> kind.warnings(model)).orElse(List.of());
    }

    /** See {@link AnalysisKind#takesWishes}. */
    public static boolean takesWishes(Model model) {
        return KINDS.find(model.kind()).filter(AnalysisKind::takesWishes).isPresent();
    }
}
