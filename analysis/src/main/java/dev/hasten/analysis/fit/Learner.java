package dev.hasten.analysis.fit;

import dev.hasten.solver.Model;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes a model from nothing but a history of orders whose steps lie in a row. */
public interface Learner {
    /** The currency of a learnt model, until its user has put real costs in. */
    String ASSUMED_UNITS = "assumed units";

    /**
     * The model, with the steps as its activities.
     *
     * @param steps id to name, in their order
     * @param orders by their opening
     * @param earlier a model that was learnt before, whose costs and levers people may have put in since
     */
    Fitter.Fitted learn(String name, Map<String, String> steps, List<PastOrder> orders, @Nullable Model earlier);
}
