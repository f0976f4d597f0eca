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

    /**
     * A process skips some of the states before its present one, so only those that were observed count as passed.
     */
    @Override
    protected Diagram.Box box(Case seen, int state, boolean ahead) {
        String id = network.id(state);
        if (seen.order().state().containsKey(id)) {
            return super.box(seen, state, true);
        }
        boolean passed =
                state == policy.model().start() || seen.facts().states().containsKey(id);
        if (passed) {
            return new Diagram.Box(id, "✓ passed", "", Diagram.Look.FINISHED, Double.NaN);
        }
        return new Diagram.Box(id, ahead ? "may follow" : "", "", Diagram.Look.PLAIN, Double.NaN);
    }
}
