package dev.hasten.ingest;

import dev.hasten.solver.Model;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Policy;
import dev.hasten.solver.SolveOptions;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A model as read from a model file or a policy file.
 *
 * @param solved the policy, if the file had one
 */
public record ModelFile(Path path, Model model, @Nullable Policy solved) {
    /** The file's policy, or else the model solved now. */
    public Policy policy(SolveOptions options) {
        try {
            return solved != null ? solved : model.solve(options);
        } catch (ModelException e) {
            throw new BadFileException(path.toString(), String.valueOf(e.getMessage()));
        }
    }
}
