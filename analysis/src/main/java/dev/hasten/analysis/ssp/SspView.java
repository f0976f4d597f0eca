package dev.hasten.analysis.ssp;

import dev.hasten.analysis.page.Diagram;
import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.KindView;
import dev.hasten.solver.ssp.SspPolicy;

/** Shows a process as its states, each with its best action. */
public final class SspView extends KindView {
    private final SspPolicy policy;

    public SspView(SspPolicy policy) {
        super(policy);
        this.policy = policy;
    }

    @Override
    public boolean hasStates() {
        return true;
    }

    @Override
    protected String usually(int state) {
        return state == policy.model().goal()
                ? "the goal"
                : policy.model().actions(state).get(policy.action(state)).name() + ", "
                        + Page.number(policy.cost(state), 0) + " to come";
    }

    @Override
    protected String progress(Case seen, int state, int units) {
        return "here now";
    }

    /** A process passes only some of the states before the one that it is in. */
    @Override
    protected Diagram.Box box(Case seen, int state, boolean ahead) {
        String id = network.id(state);
        if (seen.order().state().containsKey(id)) {
            return super.box(seen, state, true);
        }
        boolean passed =
                state == policy.model().start() || seen.facts().states().containsKey(id);
        return new Diagram.Box(
                id,
                passed ? "✓ passed" : ahead ? "may follow" : "",
                "",
                passed ? Diagram.Look.FINISHED : Diagram.Look.PLAIN,
                Double.NaN);
    }
}
