package dev.hasten.ingest.npv;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.ingest.kind.IngestKind;
import dev.hasten.ingest.planner.Project;
import dev.hasten.solver.Model;
import dev.hasten.solver.npv.NpvModel;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Registers {@code npv} for model files. */
public final class NpvIngest implements IngestKind {
    @Override
    public String name() {
        return NpvModel.KIND;
    }

    @Override
    public Model read(CommonFields fields) {
        return NpvReader.read(fields);
    }

    @Override
    public String generate(Recipe recipe) {
        return NpvTexts.generated(recipe);
    }

    @Override
    public Optional<Function<Project, List<String>>> importer() {
        return Optional.of(NpvTexts::imported);
    }
}
