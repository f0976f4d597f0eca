package dev.hasten.controller.ssp;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Deadline;
import dev.hasten.controller.tracking.EndForecast;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.Objections;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.controller.tracking.PeriodClock;
import dev.hasten.controller.tracking.ResultCache;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.schemas.Alternative;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Ending;
import dev.hasten.solver.ssp.SspModel;
import dev.hasten.solver.ssp.SspPolicy;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows processes under an {@link SspPolicy}. Each is in the state that was last observed, or else at its start. */
public final class SspObserver implements Observer {
    private static final int ALTERNATIVES = 10;

    private final SspPolicy policy;
    private final SspModel model;
    private final ResultCache<List<Integer>, Ending> endings = new ResultCache<>(10_000);

    public SspObserver(SspPolicy policy) {
        this.policy = policy;
        model = policy.model();
    }

    @Override
    public @Nullable String objection(Event event) {
        String state = event.state();
        if (event.activity() != null) {
            return "The model " + Spelling.quote(model.name())
                    + " has states, and no activities. Send `observed` with a `state`.";
        }
        if (event.type() == EventType.ESTIMATED) {
            return "The model " + Spelling.quote(model.name())
                    + " has states, and takes no estimates. Send `observed` with a `state`.";
        }
        if (state != null && model.network().indexOf(state) < 0) {
            return Spelling.quote(state) + " is not a state of " + Spelling.quote(model.name()) + "."
                    + Spelling.suggest(state, model.network().ids());
        }
        return Objections.toPool(model, event);
    }

    @Override
    public Observation observe(Facts facts, List<SentCommand> commands, long now) {
        String observed = facts.state();
        int state = observed == null ? model.start() : model.network().indexOf(observed);
        boolean moved = state != model.start() || facts.states().size() > 1;
        long since =
                moved ? Math.max(facts.opened(), requireNonNull(facts.states().get(observed))) : facts.opened();
        Deadline deadline = Deadline.of(model, facts, state == model.goal() ? since : now);
        return new Seen(
                policy,
                endings,
                state,
                state == model.goal() ? since : Fact.NEVER,
                PeriodClock.inPeriods(model.timing(), deadline, facts.opened(), now),
                now);
    }

    private record Seen(
            SspPolicy policy,
            ResultCache<List<Integer>, Ending> endings,
            int at,
            long finished,
            PeriodClock clock,
            long now)
            implements Observation {
        @Override
        public Deadline deadline() {
            return clock.deadline();
        }

        private Ending ending() {
            int left = Math.max(0, requireNonNullElse(deadline().periodsLeft(), 0));
            return endings.get(List.of(at, left), key -> policy.ending(at, left));
        }

        @Override
        public EndForecast endForecast() {
            return EndForecast.of(ending(), clock, now);
        }

        private String id() {
            return policy.model().network().id(at);
        }

        @Override
        public String method() {
            return policy.method().toString();
        }

        @Override
        public Map<String, Integer> state() {
            return Map.of(id(), 0);
        }

        @Override
        public Map<String, String> bestPlan() {
            return Map.of(
                    id(), policy.model().actions(at).get(policy.action(at)).name());
        }

        @Override
        public Map<String, Double> figures() {
            double saving = policy.usualCost(at) - policy.cost(at);
            Figures figures = new Figures()
                    .exact("expectedCost", policy.cost(at))
                    .rough("saving", saving < 1e-9 * Math.abs(policy.cost(at)) ? 0 : saving);
            if (finished != Fact.NEVER) {
                return figures.endedLate(deadline(), finished).byName();
            }
            return figures.lateChances(deadline(), ending().lateChance(), ending().unaidedLateChance())
                    .rough("costOfWaiting", policy.costOfWaiting(at))
                    .byName();
        }

        @Override
        public List<Alternative> alternatives(Map<String, String> plan) {
            return policy.model().actions(at).stream()
                    .filter(action -> !plan.containsValue(action.name()))
                    .map(action -> new Alternative(
                            Map.of(id(), action.name()), Figures.round(policy.extraCost(at, action), 8)))
                    .sorted(Comparator.comparingDouble(Alternative::extraCost))
                    .limit(ALTERNATIVES)
                    .toList();
        }
    }
}
