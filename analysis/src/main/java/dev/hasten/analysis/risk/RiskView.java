package dev.hasten.analysis.risk;

import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.Findings;
import dev.hasten.analysis.view.KindView;
import dev.hasten.controller.risk.RiskObserver;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.schemas.Phase;
import dev.hasten.solver.risk.RiskPolicy;

/** Shows which activities are critical. */
public final class RiskView extends KindView {
    private final RiskPolicy policy;

    public RiskView(RiskPolicy policy) {
        super(policy);
        this.policy = policy;
    }

    @Override
    public Findings findings(Findings.Wishes wishes) {
        return RiskFindings.of(policy, wishes);
    }

    @Override
    protected boolean beginsWhenReady() {
        return true;
    }

    @Override
    protected boolean isLeftOut(Case seen, int activity) {
        return super.isLeftOut(seen, activity)
                || (policy.model().planOf(activity) >= 0
                        && seen.facts().opening() != null
                        && seen.facts().reports(network.id(activity)).firstSign() == Fact.NEVER);
    }

    @Override
    public void show(Case seen, Page page) {
        super.show(seen, page);
        if (seen.order().phase() == Phase.OPEN && seen.facts().opening() != null) {
            RiskFindings.addCriticality(
                    page,
                    model,
                    new RiskObserver(policy)
                            .worst(seen.facts(), seen.order().time().toEpochMilli()),
                    activity -> seen.facts().reports(network.id(activity)).completed() == Fact.NEVER);
        }
    }
}
