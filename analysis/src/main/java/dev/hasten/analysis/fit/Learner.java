package dev.hasten.analysis.fit;

import java.util.List;
import java.util.Map;

/** Makes a model from nothing but a history of orders whose steps lie in a row. */
public interface Learner {
    /**
     * The model, with the steps as its activities.
     *
     * @param steps id to name, in their order
     * @param orders by their opening
     */
    Fitter.Fitted learn(String name, Map<String, String> steps, List<PastOrder> orders);
}
