package dev.hasten.ingest.risk;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.ingest.kind.IngestKind;
import dev.hasten.ingest.planner.Project;
import dev.hasten.solver.Model;
import dev.hasten.solver.risk.RiskModel;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Registers {@code risk} for model files. */
public final class RiskIngest implements IngestKind {
    @Override
    public String name() {
        return RiskModel.KIND;
    }

    @Override
    public Model read(CommonFields fields) {
        return RiskReader.read(fields);
    }

    @Override
    public String generate(Recipe recipe) {
        return RiskTexts.generated(recipe);
    }

    @Override
    public Optional<Function<Project, List<String>>> importer() {
        return Optional.of(RiskTexts::imported);
    }
}
