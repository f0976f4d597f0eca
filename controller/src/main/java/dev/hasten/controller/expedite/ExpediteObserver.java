package dev.hasten.controller.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.tracking.Allowance;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Objections;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.controller.tracking.Rationing;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.OrderTraits;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.Stakes;
import java.time.DayOfWeek;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Follows orders under an {@link ExpeditePolicy}. */
public final class ExpediteObserver implements Observer {
    private final ExpeditePolicy policy;
    private final Replanning replanning;
    private final OrderProblems problems = new OrderProblems();
    private final Rationing rationing;

    public ExpediteObserver(ExpeditePolicy policy) {
        this.policy = policy;
        replanning = new Replanning(policy);
        rationing = new ExpediteRationing(policy.model(), problems);
    }

    @Override
    public @Nullable String objection(Event event) {
        return objection(policy.model(), event);
    }

    /** Applies the tracking rules to an order. Milestones and waits end by the clock. */
    public static Tracking track(ExpediteModel model, Facts facts, long now) {
        return new Tracking(
                model,
                number -> {
                    Activity activity = model.activity(number);
                    return activity.length() == 0 || activity.isWait() ? activity.length() : -1;
                },
                LongUnaryOperator.identity(),
                facts,
                now);
    }

    /**
     * What an order's durations are predicted from. That is normally its first due time, since moving a due time does
     * not slow a carrier. If some work is expected to end when the order is due, the current due time is used.
     */
    public static OrderTraits traits(ExpediteModel model, Facts facts) {
        if (!model.predictors().isLearnt()) {
            return new OrderTraits(Map.of(), Double.NaN, facts.planned(), DayOfWeek.MONDAY);
        }
        Instant first = requireNonNull(facts.opening()).event().due();
        Instant due = first == null || !model.predictors().untilDue().isEmpty() ? facts.due() : first;
        return OrderTraits.of(model.timing(), facts.opened(), due, facts.labels(), facts.planned());
    }

    /** Why an event does not fit a model, or null if it does. */
    public static @Nullable String objection(ExpediteModel model, Event event) {
        String id = event.activity();
        String common = Objections.toNetwork(model, event);
        if (common != null || id == null) {
            return common != null ? common : objectionToLabels(model, event);
        }
        int activity = model.network().indexOf(id);
        String effort = event.effort();
        if (effort != null && model.activity(activity).options().named(effort) < 0) {
            List<String> known = model.activity(activity).options().names();
            return Spelling.quote(effort) + " is not an effort of " + Spelling.quote(id) + "."
                    + (known.isEmpty() ? " A milestone has none." : Spelling.suggest(effort, known));
        }
        return null;
    }

    private static @Nullable String objectionToLabels(ExpediteModel model, Event event) {
        if (event.labels().isEmpty() || model.stakes().prices().isEmpty()) {
            return null;
        }
        for (String label : model.stakes().typical().keySet()) {
            String value = event.labels().get(label);
            if (value != null && !Stakes.isValid(value)) {
                return "The label " + Spelling.quote(label) + " is " + Spelling.quote(value)
                        + ", and costs depend on it. Give a number from zero up, written like `1200.5`.";
            }
        }
        return null;
    }

    /** Also refuses labels that would make the usual effort cost more than the budget. */
    @Override
    public @Nullable String objection(Event event, Facts order) {
        ExpediteModel model = policy.model();
        String plain = objection(event);
        if (plain != null
                || event.labels().isEmpty()
                || model.stakes().prices().isEmpty()
                || Double.isInfinite(model.costs().budget())) {
            return plain;
        }
        Map<String, String> labels = new HashMap<>(order.labels());
        labels.putAll(event.labels());
        try {
            model.pricedAt(model.stakes().values(labels));
            return null;
        } catch (ModelException e) {
            return "At these labels the order cannot be planned. " + e.getMessage();
        }
    }

    @Override
    public Observation observe(Facts facts, List<SentCommand> commands, long now) {
        return observe(facts, commands, now, Allowance.ALONE);
    }

    @Override
    public Observation observe(Facts facts, List<SentCommand> commands, long now, Allowance allowance) {
        return new ExpediteObservation(replanning, problems, facts, commands, now, allowance);
    }

    @Override
    public Rationing rationing() {
        return rationing;
    }
}
