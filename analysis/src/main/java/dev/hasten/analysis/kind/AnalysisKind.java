package dev.hasten.analysis.kind;

import dev.hasten.analysis.fit.DurationFitter;
import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.Learner;
import dev.hasten.analysis.view.Findings;
import dev.hasten.analysis.view.KindView;
import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.kind.Kind;
import java.util.List;
import java.util.Optional;

/** What a kind may supply to be shown and fitted. One that supplies nothing gets the plain {@link KindView}. */
public interface AnalysisKind extends Kind {
    /** How a policy of this kind, and its orders, are shown. */
    KindView view(Policy policy);

    /** What estimates a model of this kind from history, if anything can. */
    default Optional<Fitter> fitter(Model model, Fitter.Shared shared) {
        return Optional.empty();
    }

    /** What makes a model of this kind from an export, if this is the kind for that. */
    default Optional<Learner> learner() {
        return Optional.empty();
    }

    /**
     * Present if a model of this kind can be learnt by its {@link DurationFitter}: the fields that it needs besides
     * {@code due} and the durations, as lines of YAML. A history does not give them.
     */
    default Optional<List<String>> assumedFields() {
        return Optional.empty();
    }

    /** What is valid in a model of this kind, but is probably not what its author meant. A sentence or two for each. */
    default List<String> warnings(Model model) {
        return List.of();
    }

    /** Whether its findings heed {@link Findings.Wishes}. */
    default boolean takesWishes() {
        return false;
    }
}
