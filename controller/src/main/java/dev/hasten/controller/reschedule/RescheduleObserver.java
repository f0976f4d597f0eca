package dev.hasten.controller.reschedule;

import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Objections;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.schemas.Event;
import dev.hasten.solver.reschedule.ReschedulePolicy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows projects under a {@link ReschedulePolicy}. */
public final class RescheduleObserver implements Observer {

    private final ReschedulePolicy policy;
    private final OwnSchedules schedules;

    public RescheduleObserver(ReschedulePolicy policy) {
        this.policy = policy;
        schedules = new OwnSchedules(policy);
    }

    @Override
    public @Nullable String objection(Event event) {
        return Objections.toPlainNetwork(policy.model(), event);
    }

    @Override
    public Observation observe(Facts facts, List<SentCommand> commands, long now) {
        return new RescheduleObservation(schedules, facts, commands, now);
    }
}
