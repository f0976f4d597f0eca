package example;

import dev.hasten.ingest.Models;
import dev.hasten.solver.Model;
import dev.hasten.solver.Policy;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import java.nio.file.Path;

/** Solves a model, and compares its policy with the usual rules. */
public final class Solve {
    private Solve() {}

    /** Takes no arguments. */
    public static void main(String[] args) {
        Model model = Models.read(Path.of("../models/bicycle.yaml"));
        Policy policy = model.solve(SolveOptions.defaults());
        System.out.println("Expected cost: " + policy.value());
        policy.compare(1000, 1, Progress.NONE).forEach(rule -> System.out.println(rule.policy() + ": " + rule.mean()));
    }
}
