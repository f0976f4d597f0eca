package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides whether an order takes an event that it has not seen before. */
final class EventCheck {
    private static final long LEAD = Duration.ofDays(1).toMillis();

    /** An order may be entered some days after its goods have set out. */
    private static final long BEFORE_OPENING = Duration.ofDays(7).toMillis();

    private EventCheck() {}

    /** Why the event is refused, or null. {@code policy} is the order's, if it is open. */
    static @Nullable Rejection check(
            Event event,
            Origin origin,
            long now,
            @Nullable NamedPolicy policy,
            Facts facts,
            Catalog catalog,
            Settings settings) {
        long time = event.time().toEpochMilli();
        if (settings.live() && time > now + LEAD) {
            String reason =
                    "The time " + event.time() + " is more than a day in the future. Correct the sender's clock.";
            return Rejection.of(Rejection.Code.OUT_OF_TIME, reason, origin, event);
        }
        if (isOfAnEarlierJourney(event, facts)) {
            String reason = "The event came by " + Spelling.quote(requireNonNull(event.via()))
                    + ", and is from over a week before the order opened, so it is taken to be of an earlier journey."
                    + " If it is this order's, send it under the order's own name.";
            return Rejection.of(Rejection.Code.OUT_OF_TIME, reason, origin, event);
        }
        String model = event.model();
        if (model != null
                && settings.live()
                && !followsASchedule(model, catalog)
                && time < now - settings.keepEnded().toMillis()) {
            String reason =
                    "The opening at " + event.time() + " is older than the " + Durations.format(settings.keepEnded())
                            + " for which ended orders are kept, so it could revive an expired order."
                            + " Raise --keep-ended, or use `--clock events` for history.";
            return Rejection.of(Rejection.Code.OUT_OF_TIME, reason, origin, event);
        }
        if (model != null && policy == null && event.retained()) {
            String reason = "The opening is a retained MQTT message with no time, so it could revive an expired order."
                    + " Give it a `time`, or publish it without the retain flag.";
            return Rejection.of(Rejection.Code.OUT_OF_TIME, reason, origin, event);
        }
        if (model != null && !catalog.active().containsKey(model)) {
            String reason = "There is no model " + Spelling.quote(model) + "."
                    + Spelling.suggest(model, catalog.active().keySet())
                    + (catalog.active().isEmpty() ? " Publish it, and send the event again." : "");
            return Rejection.of(Rejection.Code.UNKNOWN_MODEL, reason, origin, event);
        }
        NamedPolicy judge = policy == null && model != null
                ? catalog.policy(requireNonNull(catalog.active().get(model)))
                : policy;
        return judge == null ? null : objection(event, origin, judge.observer().objection(event, facts));
    }

    /** A container's journey before this one may have had no order here that could close it. */
    private static boolean isOfAnEarlierJourney(Event event, Facts facts) {
        return event.via() != null
                && event.type() != EventType.LINKED
                && facts.opening() != null
                && event.time().toEpochMilli() < facts.opened() - BEFORE_OPENING;
    }

    /** A project is often months old when it is first sent, and a schedule's events then say all that has happened. */
    private static boolean followsASchedule(String model, Catalog catalog) {
        String version = catalog.active().get(model);
        NamedPolicy policy = version == null ? null : catalog.policy(version);
        return policy != null && ScheduleFeed.feeds(policy.policy().model().timing());
    }

    /** By id, the events of an opened order that do not fit its policy. */
    static Map<String, Rejection> unfit(String key, Ledger ledger, NamedPolicy policy) {
        Map<String, Origin> origins = new HashMap<>();
        ledger.waiting().forEach(wait -> origins.put(wait.id(), wait.origin()));
        Map<String, Rejection> unfit = new LinkedHashMap<>();
        for (Fact fact : ledger.facts()) {
            Event event = fact.event();
            // An event that was checked on arrival may be from before a change of the order's type, and then stays.
            String reason = origins.containsKey(event.id())
                    ? policy.observer().objection(event, ledger.read())
                    : policy.observer().objection(event);
            if (event.model() == null && reason != null) {
                Origin origin = origins.computeIfAbsent(
                        event.id(), id -> new Origin("the stored events of " + key, Json.bytes(event)));
                unfit.put(event.id(), Rejection.of(Rejection.Code.NOT_IN_MODEL, reason, origin, event));
            }
        }
        return unfit;
    }

    private static @Nullable Rejection objection(Event event, Origin origin, @Nullable String reason) {
        return reason == null ? null : Rejection.of(Rejection.Code.NOT_IN_MODEL, reason, origin, event);
    }

    static Rejection conflict(Event event, Origin origin) {
        String reason = "The order already has a different event with the id " + Spelling.quote(event.id())
                + ". Give this one an id of its own; if the first was wrong, retract it.";
        return Rejection.of(Rejection.Code.ID_CONFLICT, reason, origin, event);
    }

    static Rejection tooManyLinks(Event event, Origin origin) {
        String reason = Spelling.quote(event.order())
                + " would pass the limit of 1,000 references for an order, or orders for a reference."
                + " Choose references that fewer share, or split the order.";
        return Rejection.of(Rejection.Code.TOO_LARGE, reason, origin, event);
    }

    static Rejection tooLarge(Event event, Origin origin) {
        String reason =
                "The order's events would pass the limit of 512 KiB. Send fewer or smaller events, or split the order.";
        return Rejection.of(Rejection.Code.TOO_LARGE, reason, origin, event);
    }
}
