package dev.hasten.ingest.reschedule;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.ingest.kind.IngestKind;
import dev.hasten.ingest.planner.Project;
import dev.hasten.solver.Model;
import dev.hasten.solver.reschedule.RescheduleModel;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Registers {@code reschedule} for model files. */
public final class RescheduleIngest implements IngestKind {
    @Override
    public String name() {
        return RescheduleModel.KIND;
    }

    @Override
    public Model read(CommonFields fields) {
        return RescheduleReader.read(fields);
    }

    @Override
    public String generate(Recipe recipe) {
        return RescheduleTexts.generated(recipe);
    }

    @Override
    public Optional<Function<Project, List<String>>> importer() {
        return Optional.of(RescheduleTexts::imported);
    }

    @Override
    public boolean countsWholePeriods() {
        return true;
    }
}
