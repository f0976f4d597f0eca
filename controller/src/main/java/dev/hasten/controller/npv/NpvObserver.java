package dev.hasten.controller.npv;

import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Objections;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.schemas.Event;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows projects under an {@link NpvPolicy}. */
public final class NpvObserver implements Observer {
    static final String ABANDON = "abandon";

    private final NpvModel model;
    private final OwnProjects projects;

    public NpvObserver(NpvPolicy policy) {
        model = policy.model();
        projects = new OwnProjects(policy);
    }

    @Override
    public @Nullable String objection(Event event) {
        return Objections.toPlainNetwork(model, event);
    }

    @Override
    public Observation observe(Facts facts, List<SentCommand> commands, long now) {
        return new NpvObservation(projects, facts, commands, now);
    }
}
