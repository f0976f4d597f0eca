package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.controller.tracking.Sent;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows orders under an {@link ExpeditePolicy}. */
public final class ExpediteObserver implements Observer {
    private final ExpeditePolicy policy;
    private final Replanning replanning;

    public ExpediteObserver(ExpeditePolicy policy) {
        this.policy = policy;
        replanning = new Replanning(policy);
    }

    @Override
    public @Nullable String objection(Event event) {
        ExpediteModel model = policy.model();
        if (event.type() == EventType.OBSERVED) {
            return "The model " + Spelling.quote(model.name())
                    + " has no named states. Send `progress` or `completed` for an activity.";
        }
        if (event.pool() != null) {
            return "The model " + Spelling.quote(model.name()) + " follows each order by itself. Leave `pool` out.";
        }
        String id = event.activity();
        if (id == null) {
            return null;
        }
        int activity = model.network().indexOf(id);
        if (activity < 0) {
            return Spelling.quote(id) + " is not an activity of " + Spelling.quote(model.name()) + "."
                    + Spelling.suggest(id, model.network().ids());
        }
        String effort = event.effort();
        if (effort != null && model.activity(activity).effortNamed(effort) < 0) {
            List<String> known = model.activity(activity).efforts().stream()
                    .map(Effort::name)
                    .toList();
            return Spelling.quote(effort) + " is not an effort of " + Spelling.quote(id) + "."
                    + (known.isEmpty() ? " A milestone has none." : Spelling.suggest(effort, known));
        }
        return null;
    }

    @Override
    public Observation observe(Facts facts, List<Sent> commands, long now) {
        return new ExpediteObservation(policy, replanning, facts, commands, now);
    }
}
