package dev.hasten.analysis.fit;

import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.tracking.Expiry;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Sorts a log's events into orders, and hands each to its model's fitter once it has ended or the log has. */
public final class History {
    private static final int SWEEP_EVERY = 100_000;

    private final Map<String, Fitter> fitters;
    private final Consumer<Rejection> rejections;
    private final Map<String, Map<String, Map.Entry<Event, Origin>>> orders = new LinkedHashMap<>();
    private int sinceSweep;
    private long learnt;

    /** Takes the fitters by their models' names. */
    public History(Map<String, Fitter> fitters, Consumer<Rejection> rejections) {
        this.fitters = fitters;
        this.rejections = rejections;
    }

    /** Takes the next event, in order of time. */
    public void accept(Event event, Origin origin) {
        orders.computeIfAbsent(event.order(), order -> new LinkedHashMap<>())
                .putIfAbsent(event.id(), Map.entry(event, origin));
        if (++sinceSweep > SWEEP_EVERY + 10L * orders.size()) {
            sinceSweep = 0;
            orders.values()
                    .removeIf(events -> learn(events.values(), event.time().toEpochMilli(), false));
        }
    }

    /** Learns from the remaining orders, as watched up to a time, and returns how many orders there were in all. */
    public long finish(Instant end) {
        orders.values().forEach(events -> learn(events.values(), end.toEpochMilli(), true));
        orders.clear();
        return learnt;
    }

    /** Returns whether the order is done with: the log has ended, or the controller would have let it expire. */
    private boolean learn(Collection<Map.Entry<Event, Origin>> events, long now, boolean last) {
        Facts all = Facts.of(inOrder(events), List.of());
        long heard = events.stream()
                .mapToLong(entry -> entry.getKey().time().toEpochMilli())
                .max()
                .orElseThrow();

        Fact opening = all.opening();
        Fitter fitter = opening == null ? null : fitters.get(opening.event().model());
        Settings usual = Settings.HISTORY;
        long expiry = fitter == null
                ? heard + usual.keepSilent().toMillis()
                : Expiry.of(fitter.model(), all, heard, usual.keepSilent(), usual.keepEnded());
        if (!last
                && now < expiry
                && (fitter == null
                        || now < heard + Settings.HISTORY.keepEnded().toMillis()
                        || !fitter.isFinished(all, now))) {
            return false;
        }
        if (fitter == null) {
            Map.Entry<Event, Origin> first = events.iterator().next();
            String model = opening == null ? null : opening.event().model();
            String reason = model == null
                    ? "The order " + Spelling.quote(first.getKey().order())
                            + " was never opened, so it is left out. Add its `opened` event."
                    : "There is no model " + Spelling.quote(model) + "." + Spelling.suggest(model, fitters.keySet());
            rejections.accept(Rejection.of(
                    model == null ? Rejection.Code.NEVER_OPENED : Rejection.Code.UNKNOWN_MODEL,
                    reason,
                    first.getValue(),
                    first.getKey()));
            return true;
        }
        List<Map.Entry<Event, Origin>> fit = new ArrayList<>();
        for (Map.Entry<Event, Origin> entry : events) {
            String reason = fitter.objection(entry.getKey());
            if (reason == null) {
                fit.add(entry);
            } else {
                rejections.accept(Rejection.of(Rejection.Code.NOT_IN_MODEL, reason, entry.getValue(), entry.getKey()));
            }
        }
        List<Fact> accepted = inOrder(fit);
        Facts facts = Facts.of(accepted, List.of());
        if (facts.opening() != null) {
            fitter.add(
                    facts,
                    Facts.standing(accepted),
                    facts.cancelled() != Fact.NEVER ? facts.cancelled() : Math.min(now, expiry));
            learnt++;
        }
        return true;
    }

    private static List<Fact> inOrder(Collection<Map.Entry<Event, Origin>> events) {
        return events.stream()
                .map(entry -> new Fact(entry.getKey(), entry.getKey().time().toEpochMilli()))
                .sorted(Fact.ORDER)
                .toList();
    }
}
