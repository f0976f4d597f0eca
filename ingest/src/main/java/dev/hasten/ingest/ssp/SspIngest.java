package dev.hasten.ingest.ssp;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.ingest.kind.IngestKind;
import dev.hasten.solver.Model;
import dev.hasten.solver.ssp.SspModel;

/** Registers {@code ssp} for model files. */
public final class SspIngest implements IngestKind {
    @Override
    public String name() {
        return SspModel.KIND;
    }

    @Override
    public Model read(CommonFields fields) {
        return SspReader.read(fields);
    }

    @Override
    public String generate(Recipe recipe) {
        return SspTexts.generated(recipe);
    }
}
