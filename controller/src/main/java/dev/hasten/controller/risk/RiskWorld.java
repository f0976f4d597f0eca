package dev.hasten.controller.risk;

import dev.hasten.controller.replay.Agenda;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.risk.RiskModel;
import dev.hasten.solver.risk.RiskPolicy;
import dev.hasten.solver.risk.SimulatedDelays;

/** Projects sampled from a model, with everything independent. An alert changes nothing in them. */
public final class RiskWorld extends Agenda {
    public RiskWorld(RiskPolicy policy, Scenario scenario) {
        super(policy.model().timing(), scenario.start());
        RiskModel model = policy.model();
        open(scenario, 0, (number, time) -> {
            String name = scenario.name(number);
            SimulatedDelays project = new SimulatedDelays(model.prospect(), scenario.seed(), number);
            send(event(name, EventType.OPENED).with("model", model.name()));
            project.addTo(tally);
            project.present().forEach(activity -> {
                String id = model.network().id(activity);
                at(
                        time + project.start(activity),
                        () -> send(event(name, EventType.STARTED).with("activity", id)));
                at(
                        time + project.end(activity),
                        () -> send(event(name, EventType.COMPLETED).with("activity", id)));
            });
        });
    }

    @Override
    public void obey(Decision decision) {}
}
