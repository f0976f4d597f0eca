package dev.hasten.cli;

import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.Learner;
import dev.hasten.analysis.fit.PastOrder;
import dev.hasten.analysis.learn.LearningPage;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.document.Documents;
import dev.hasten.solver.Model;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How the orders of an export become a model of one kind. */
interface Learning {
    /** A learnt model, with its text and what had to be assumed for it. */
    record Learnt(Fitter.Fitted fitted, String text, List<String> assumptions) {}

    /**
     * Learns a model whose activities are some steps in a row.
     *
     * @param steps id to name, in their order
     */
    Learnt learn(String name, Map<String, String> steps, List<PastOrder> orders);

    /** The most orders that a trial can afford to replay. */
    int mostTried();

    /** The way to learn one of the {@link Analyses#learnable} kinds. It keeps what people put into an earlier model. */
    static Learning of(String kind, Path earlier) {
        Model model = Files.exists(earlier) ? Models.read(earlier) : null;
        Optional<List<String>> assumed = Analyses.assumedFields(kind);
        if (assumed.isEmpty()) {
            return new ByLearner(model);
        }
        boolean same = model != null && model.kind().equals(kind);
        return new DurationLearning(kind, assumed.get(), same ? Documents.read(earlier, ReadOptions.DEFAULTS) : null);
    }

    /**
     * Learns with the {@link Learner} of the default kind, which also finds how labels and promises bear on durations.
     */
    record ByLearner(@Nullable Model earlier) implements Learning {
        @Override
        public Learnt learn(String name, Map<String, String> steps, List<PastOrder> orders) {
            Fitter.Fitted fitted = Analyses.learner().learn(name, steps, orders, earlier);
            boolean assumed = Learner.ASSUMED_UNITS.equals(
                    fitted.model().timing().reporting().currency());
            return new Learnt(
                    fitted,
                    Models.write(fitted.model(), FitCommand.remarks(fitted)),
                    assumed
                            ? LearningPage.ASSUMED
                            : List.of("Costs, efforts and upgrades are kept from the earlier model."));
        }

        @Override
        public int mostTried() {
            return 10_000;
        }
    }
}
