package dev.hasten.analysis.admission;

import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.Findings;
import dev.hasten.analysis.view.PoolView;
import dev.hasten.controller.admission.AdmissionObserver;
import dev.hasten.controller.tracking.Member;
import dev.hasten.schemas.Command;
import dev.hasten.solver.admission.AdmissionModel;
import dev.hasten.solver.admission.AdmissionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Shows the queue at the bottleneck. */
public final class AdmissionView extends PoolView {
    private static final String BOTTLENECK = "bottleneck";

    private final AdmissionModel admission;

    public AdmissionView(AdmissionPolicy policy) {
        super(policy);
        admission = policy.model();
    }

    @Override
    protected Map<String, Integer> resources() {
        return Map.of(BOTTLENECK, 1);
    }

    @Override
    protected String resource(Member order, String activity) {
        return BOTTLENECK;
    }

    /** An order stays accepted until it leaves, so only the newest one's acceptance is news. */
    @Override
    public List<Command> asks(Case seen) {
        List<Command> asks = new ArrayList<>(super.asks(seen));
        List<Command> accepted = asks.stream()
                .filter(ask -> ask.action().equals(AdmissionObserver.ACCEPT))
                .toList();
        asks.removeAll(accepted.subList(0, Math.max(0, accepted.size() - 1)));
        asks.removeIf(ask -> ask.action().equals(AdmissionObserver.NORMAL));
        return asks;
    }

    @Override
    public Page page(Findings findings) {
        return findings.page()
                .heading("Types of order")
                .table(
                        List.of("Type", ">Arrivals a period", ">Mean work", ">Load", ">Holding cost", ">Payoff"),
                        admission.types().stream()
                                .map(type -> List.of(
                                        type.id(),
                                        Page.number(type.arrivalRate(), 2),
                                        Page.number(type.mean(), 2),
                                        Page.percent(type.arrivalRate() * type.mean()),
                                        Page.number(type.holding(), 0),
                                        Page.number(type.payoff(), 0))));
    }
}
