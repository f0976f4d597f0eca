package dev.hasten.controller.ssp;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.replay.Agenda;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.ssp.SimulatedProcess;
import dev.hasten.solver.ssp.SspModel;
import dev.hasten.solver.ssp.SspPolicy;
import java.util.HashMap;
import java.util.Map;

/** Processes sampled from a model. Each takes the action that it is told, once a period, and reports each new state. */
public final class SspWorld extends Agenda {
    private final SspModel model;
    private final Map<String, Run> open = new HashMap<>();

    private record Run(SimulatedProcess process, double opened) {}

    public SspWorld(SspPolicy policy, Scenario scenario) {
        super(policy.model().timing(), scenario.start());
        model = policy.model();
        open(scenario, 0, (number, time) -> {
            String name = scenario.name(number);
            send(event(name, EventType.OPENED).with("model", model.name()));
            arrive(name, new Run(new SimulatedProcess(model, scenario.seed(), number), time));
        });
    }

    private void arrive(String name, Run run) {
        if (run.process().state() == model.goal()) {
            run.process().addTo(tally);
        } else {
            open.put(name, run);
            // The first decision waits for the settling time.
            at(run.opened() + settle(), () -> {});
        }
    }

    @Override
    public void obey(Decision decision) {
        String name = decision.snapshot().order();
        for (Command command : decision.commands()) {
            Run run = requireNonNull(open.remove(name));
            SimulatedProcess process = run.process();
            process.take(model.actions(process.state()).stream()
                    .filter(action -> action.name().equals(command.action()))
                    .findFirst()
                    .orElseThrow());
            at(run.opened() + process.periods(), () -> {
                send(event(name, EventType.OBSERVED)
                        .with("state", model.network().id(process.state())));
                arrive(name, run);
            });
        }
    }
}
