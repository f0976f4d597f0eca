package dev.hasten.ingest.kind;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.planner.Project;
import dev.hasten.solver.Model;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.kind.Kind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** What a kind supplies so that its models are read and written as text. */
public interface IngestKind extends Kind {
    Model read(CommonFields fields);

    /** The text of a random model. */
    String generate(Recipe recipe);

    /**
     * The text of a random model with due dates, which a share of its orders miss under a plain rule.
     *
     * @param reader turns a text into its model
     */
    default String generate(Recipe recipe, double tardy, Function<String, Model> reader) {
        throw new ModelException("--tardy is for a model of the kind `portfolio`. Leave it out.");
    }

    /** The function that writes a planner's project as the lines of a model; empty if the kind has no import. */
    default Optional<Function<Project, List<String>>> importer() {
        return Optional.empty();
    }

    /** Whether all work in its models takes at least a period. */
    default boolean countsWholePeriods() {
        return false;
    }

    /** The text of a model, with remarks on its activities by id. Only a kind that can be fitted needs it. */
    default String write(Model model, Map<String, String> remarks) {
        throw new UnsupportedOperationException("A model of the kind " + name() + " cannot be written.");
    }
}
