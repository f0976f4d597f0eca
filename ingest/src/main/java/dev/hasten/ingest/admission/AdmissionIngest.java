package dev.hasten.ingest.admission;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.ingest.kind.IngestKind;
import dev.hasten.solver.Model;
import dev.hasten.solver.admission.AdmissionModel;

/** Registers {@code admission} for model files. */
public final class AdmissionIngest implements IngestKind {
    @Override
    public String name() {
        return AdmissionModel.KIND;
    }

    @Override
    public Model read(CommonFields fields) {
        return AdmissionReader.read(fields);
    }

    @Override
    public String generate(Recipe recipe) {
        return AdmissionTexts.generated(recipe);
    }
}
