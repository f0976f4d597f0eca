package dev.hasten.controller.npv;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.NetworkObservation;
import dev.hasten.controller.tracking.Objections;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.controller.tracking.Sent;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Event;
import dev.hasten.solver.Method;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows projects under an {@link NpvPolicy}. */
public final class NpvObserver implements Observer {
    static final String ABANDON = "abandon";

    private final NpvPolicy policy;
    private final NpvModel model;

    public NpvObserver(NpvPolicy policy) {
        this.policy = policy;
        model = policy.model();
    }

    @Override
    public @Nullable String objection(Event event) {
        return Objections.toPlainNetwork(model, event);
    }

    @Override
    public Observation observe(Facts facts, List<Sent> commands, long now) {
        return new Seen(facts, commands, now);
    }

    /** An activity runs once it has shown a sign, or was told to start. */
    private final class Seen extends NetworkObservation {
        private final BitSet reported = new BitSet();
        private final BitSet told = new BitSet();
        private final BitSet running = new BitSet();
        private NpvPolicy.@Nullable Forecast forecast;

        Seen(Facts facts, List<Sent> commands, long now) {
            super(
                    model,
                    activity -> model.activity(activity).isAutomatic() ? model.meanPeriods(activity) : -1,
                    facts,
                    now);
            commands.stream()
                    .filter(command -> command.action().equals(Command.START))
                    .mapToInt(command -> model.network().indexOf(command.activity()))
                    .filter(activity -> activity >= 0)
                    .forEach(told::set);
            open.stream().forEach(activity -> {
                reported.set(activity, tracking.reports(activity).firstSign() != Fact.NEVER);
                running.set(
                        activity,
                        reported.get(activity)
                                || told.get(activity)
                                || model.activity(activity).isAutomatic());
            });
        }

        @Override
        public Map<String, String> bestPlan() {
            BitSet work = policy.work(finished, open, running);
            Map<String, String> plan = new LinkedHashMap<>();
            (work.isEmpty() ? open : work)
                    .stream()
                            .filter(activity -> told.get(activity) || !running.get(activity))
                            .forEach(activity ->
                                    plan.put(model.network().id(activity), work.isEmpty() ? ABANDON : Command.START));
            return plan;
        }

        private NpvPolicy.Forecast forecast() {
            if (forecast == null) {
                // A start that is ordered at the opening must not make the opening's figures differ from the solver's.
                forecast = open.isEmpty()
                        ? new NpvPolicy.Forecast(0, 0)
                        : policy.forecast(finished, reported.isEmpty() && finished.isEmpty() ? reported : running);
            }
            return forecast;
        }

        @Override
        public String method() {
            return (open.isEmpty()
                            ? policy.method()
                            : policy.isExact(finished, running) ? Method.EXACT : Method.APPROXIMATE)
                    .toString();
        }

        @Override
        public Map<String, Double> figures() {
            double paid = -reported.stream()
                    .mapToDouble(activity -> model.activity(activity).cash())
                    .sum();
            double saving = forecast().value() - forecast().earlyValue();
            return new Figures()
                    .rough("expectedValue", forecast().value() + paid)
                    .rough("saving", saving < 1e-6 * model.terms().payoff() ? 0 : saving)
                    .byName();
        }
    }
}
