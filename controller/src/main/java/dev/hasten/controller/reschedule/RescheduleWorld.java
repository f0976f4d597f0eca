package dev.hasten.controller.reschedule;

import dev.hasten.controller.replay.Agenda;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.ReschedulePolicy;
import dev.hasten.solver.reschedule.SimulatedSchedule;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/** Projects sampled from a model, which book, move and start as they are told. */
public final class RescheduleWorld extends Agenda {
    private final RescheduleModel model;
    private final Map<String, SimulatedSchedule> open = new HashMap<>();

    public RescheduleWorld(ReschedulePolicy policy, Scenario scenario) {
        super(policy.model().timing(), scenario.start());
        model = policy.model();
        open(scenario, 0, (number, time) -> {
            String name = scenario.name(number);
            SimulatedSchedule project = new SimulatedSchedule(model, scenario.seed(), number);
            open.put(name, project);
            send(event(name, EventType.OPENED).with("model", model.name()));
            goOn(name, project, time);
        });
    }

    private void goOn(String name, SimulatedSchedule project, double opened) {
        if (project.isOver()) {
            open.remove(name);
            project.addTo(tally);
            return;
        }
        // The clock must stop at the review, before the period's work is done.
        at(opened + project.now() + settle(), () -> {});
        at(opened + project.now() + 1, () -> {
            project.advance().stream()
                    .filter(activity -> !model.activity(activity).isAutomatic())
                    .forEach(activity -> send(event(name, EventType.COMPLETED)
                            .with("activity", model.network().id(activity))));
            goOn(name, project, opened);
        });
    }

    @Override
    public void obey(Decision decision) {
        String name = decision.snapshot().order();
        SimulatedSchedule project = open.get(name);
        if (project == null) {
            return;
        }
        Periods periods =
                new Periods(model.timing(), decision.snapshot().opened().toEpochMilli());
        for (Command command : decision.commands()) {
            int activity = model.network().indexOf(command.activity());
            Instant time = command.time();
            if (time == null) {
                project.start(activity);
                soon(() -> send(event(name, EventType.STARTED).with("activity", command.activity())));
            } else if (command.action().equals(Command.BOOK)) {
                project.book(activity, periods.ofStart(time.toEpochMilli()));
            } else {
                project.move(activity, periods.ofStart(time.toEpochMilli()));
            }
        }
    }
}
