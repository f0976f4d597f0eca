package dev.hasten.controller.npv;

import dev.hasten.controller.replay.Agenda;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import dev.hasten.solver.npv.SimulatedProject;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Projects sampled from a model, which start and abandon as they are told. */
public final class NpvWorld extends Agenda {
    private final NpvModel model;
    private final Map<String, Project> open = new HashMap<>();

    private static final class Project {
        final String name;
        final SimulatedProject sample;
        final double opened;

        /** The periods from its opening to the last thing that the controller heard of. */
        double heard;

        Project(String name, SimulatedProject sample, double opened) {
            this.name = name;
            this.sample = sample;
            this.opened = opened;
        }
    }

    public NpvWorld(NpvPolicy policy, Scenario scenario) {
        super(policy.model().timing(), scenario.start());
        model = policy.model();
        open(scenario, 0, (number, time) -> {
            Project project =
                    new Project(scenario.name(number), new SimulatedProject(model, scenario.seed(), number), time);
            open.put(project.name, project);
            send(event(project.name, EventType.OPENED).with("model", model.name()));
            moveOn(project);
            at(time + settle(), () -> project.heard = Math.max(project.heard, settle()));
        });
    }

    private void moveOn(Project project) {
        Arrays.stream(project.sample.waiting())
                .filter(activity -> model.activity(activity).isAutomatic())
                .forEach(activity -> start(project, activity));
        if (project.sample.isFinished()) {
            end(project);
        }
    }

    private void start(Project project, int activity) {
        double end = project.sample.start(activity, project.heard);
        at(project.opened + end, () -> {
            // A lead may have ended with its anchor.
            if (!project.sample.isRunning(activity)) {
                return;
            }
            project.heard = Math.max(project.heard, end);
            project.sample.finish(activity);
            Arrays.stream(model.anchors().waitsOn(activity))
                    .filter(wait -> model.anchors().isLead(wait) && project.sample.isRunning(wait))
                    .forEach(project.sample::finish);
            send(event(project.name, EventType.COMPLETED)
                    .with("activity", model.network().id(activity)));
            moveOn(project);
        });
    }

    private void end(Project project) {
        open.remove(project.name);
        project.sample.addTo(tally);
    }

    @Override
    public void obey(Decision decision) {
        Project project = open.get(decision.snapshot().order());
        if (project == null) {
            return;
        }
        if (decision.snapshot().plan().containsValue(NpvObserver.ABANDON)) {
            end(project);
            soon(() -> send(event(project.name, EventType.CANCELLED)));
            return;
        }
        for (Command command : decision.commands()) {
            soon(() -> send(event(project.name, EventType.STARTED).with("activity", command.activity())));
            start(project, model.network().indexOf(command.activity()));
        }
    }
}
