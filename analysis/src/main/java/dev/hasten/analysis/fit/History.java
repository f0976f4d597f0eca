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
import org.jspecify.annotations.Nullable;

/** Sorts a log's events into orders, and hands each to its model's fitter once it has ended or the log has. */
public final class History {
    /** Orders that are done with are let go after about this many events, so that a long log fits in memory. */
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

    /**
     * Learns from an order if no more events will come for it, and returns whether that is so. It is so once the log
     * has ended, or once a live controller would have forgotten the order.
     */
    private boolean learn(Collection<Map.Entry<Event, Origin>> events, long now, boolean logEnded) {
        Facts all = Facts.of(inOrder(events), List.of());
        long heard = events.stream()
                .mapToLong(entry -> entry.getKey().time().toEpochMilli())
                .max()
                .orElseThrow();
        Fact opening = all.opening();
        Fitter fitter = opening == null ? null : fitters.get(opening.event().model());
        Settings usual = Settings.HISTORY;
        if (fitter == null) {
            boolean doneWith = logEnded || now >= heard + usual.keepSilent().toMillis();
            if (doneWith) {
                rejectOrder(events.iterator().next(), opening);
            }
            return doneWith;
        }
        long expiry = Expiry.of(fitter.model(), all, heard, usual.keepSilent(), usual.keepEnded());
        boolean quietLongEnough = now >= heard + usual.keepEnded().toMillis();
        boolean doneWith = logEnded || now >= expiry || (quietLongEnough && fitter.isFinished(all, now));
        if (doneWith) {
            handOver(events, fitter, Math.min(now, expiry));
        }
        return doneWith;
    }

    /** Rejects an order that was never opened, or whose model is not among those being fitted. */
    private void rejectOrder(Map.Entry<Event, Origin> first, @Nullable Fact opening) {
        String model = opening == null ? null : opening.event().model();
        if (model == null) {
            reject(
                    Rejection.Code.NEVER_OPENED,
                    "The order " + Spelling.quote(first.getKey().order())
                            + " was never opened, so it is left out. Add its `opened` event.",
                    first);
        } else {
            reject(
                    Rejection.Code.UNKNOWN_MODEL,
                    "There is no model " + Spelling.quote(model) + "." + Spelling.suggest(model, fitters.keySet()),
                    first);
        }
    }

    /** Gives the fitter those of an order's events that make sense under its model, and rejects the others. */
    private void handOver(Collection<Map.Entry<Event, Origin>> events, Fitter fitter, long watchedUntil) {
        List<Map.Entry<Event, Origin>> sensible = new ArrayList<>();
        for (Map.Entry<Event, Origin> entry : events) {
            String objection = fitter.objection(entry.getKey());
            if (objection == null) {
                sensible.add(entry);
            } else {
                reject(Rejection.Code.NOT_IN_MODEL, objection, entry);
            }
        }
        List<Fact> accepted = inOrder(sensible);
        Facts facts = Facts.of(accepted, List.of());
        if (facts.opening() != null) {
            fitter.add(
                    facts,
                    Facts.standing(accepted),
                    facts.cancelled() != Fact.NEVER ? facts.cancelled() : watchedUntil);
            learnt++;
        }
    }

    private void reject(Rejection.Code code, String reason, Map.Entry<Event, Origin> entry) {
        rejections.accept(Rejection.of(code, reason, entry.getValue(), entry.getKey()));
    }

    private static List<Fact> inOrder(Collection<Map.Entry<Event, Origin>> events) {
        return events.stream()
                .map(entry -> new Fact(entry.getKey(), entry.getKey().time().toEpochMilli()))
                .sorted(Fact.ORDER)
                .toList();
    }
}
