package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Objections;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.controller.tracking.Sent;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.expedite.Activity;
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
        return objection(policy.model(), event);
    }

    public static Tracking track(ExpediteModel model, Facts facts, long now) {
        return new Tracking(
                model.network(),
                number -> {
                    Activity activity = model.activity(number);
                    return activity.length() == 0 || activity.isWait() ? activity.length() : -1;
                },
                model.timing(),
                facts,
                now);
    }

    public static @Nullable String objection(ExpediteModel model, Event event) {
        String id = event.activity();
        String common = Objections.toNetwork(model, event);
        if (common != null || id == null) {
            return common;
        }
        int activity = model.network().indexOf(id);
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
        return new ExpediteObservation(replanning, facts, commands, now);
    }
}
