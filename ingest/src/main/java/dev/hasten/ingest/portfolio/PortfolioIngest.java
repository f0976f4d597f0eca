package dev.hasten.ingest.portfolio;

import dev.hasten.ingest.Recipe;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.ingest.kind.IngestKind;
import dev.hasten.solver.Model;
import dev.hasten.solver.portfolio.PortfolioModel;
import java.util.function.Function;

/** Registers {@code portfolio} for model files. */
public final class PortfolioIngest implements IngestKind {
    @Override
    public String name() {
        return PortfolioModel.KIND;
    }

    @Override
    public Model read(CommonFields fields) {
        return PortfolioReader.read(fields);
    }

    @Override
    public String generate(Recipe recipe) {
        return PortfolioTexts.generated(recipe);
    }

    @Override
    public String generate(Recipe recipe, double tardy, Function<String, Model> reader) {
        return PortfolioTexts.generated(recipe, tardy, reader);
    }
}
