package dev.hasten.ingest.expedite;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.ingest.kind.IngestKind;
import dev.hasten.ingest.planner.Project;
import dev.hasten.solver.Model;
import dev.hasten.solver.expedite.ExpediteModel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Registers {@code expedite} for model files. */
public final class ExpediteIngest implements IngestKind {
    @Override
    public String name() {
        return ExpediteModel.KIND;
    }

    @Override
    public Model read(CommonFields fields) {
        return ExpediteReader.read(fields);
    }

    @Override
    public String generate(Recipe recipe) {
        return ExpediteWriter.generated(recipe);
    }

    @Override
    public Optional<Function<Project, List<String>>> importer() {
        return Optional.of(ExpediteImport::lines);
    }

    @Override
    public String write(Model model, Map<String, String> remarks) {
        return ExpediteWriter.yaml((ExpediteModel) model, remarks);
    }

    @Override
    public boolean countsWholePeriods() {
        return true;
    }
}
