package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Keys;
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
public final class EventCheck {
    private static final long MOST_AHEAD = Duration.ofDays(1).toMillis();

    /** An order may be entered some days after its goods have set out. */
    private static final long BEFORE_OPENING = Duration.ofDays(7).toMillis();

    private EventCheck() {}

    /** Why the event is refused, or null if it is taken. {@code policy} is null until the order is opened. */
    static @Nullable Rejection check(
            Event event,
            Origin origin,
            long now,
            @Nullable NamedPolicy policy,
            Facts facts,
            Catalog catalog,
            Settings settings) {
        String wrongTime = wrongTime(event, now, facts, settings);
        if (wrongTime != null) {
            return Rejection.of(Rejection.Code.OUT_OF_TIME, wrongTime, origin, event);
        }
        String model = event.model();
        if (model == null) {
            return policy == null ? null : objection(event, origin, policy, facts);
        }
        String activeId = catalog.active().get(model);
        NamedPolicy active = activeId == null ? null : catalog.policy(activeId);
        String revival = mayReviveExpired(event, now, policy != null, active, settings);
        if (revival != null) {
            return Rejection.of(Rejection.Code.OUT_OF_TIME, revival, origin, event);
        }
        if (active == null) {
            String reason = "There is no model " + Spelling.quote(model) + "."
                    + Spelling.suggest(model, catalog.active().keySet())
                    + (catalog.active().isEmpty() ? " Publish it, and send the event again." : "");
            return Rejection.of(Rejection.Code.UNKNOWN_MODEL, reason, origin, event);
        }
        return objection(event, origin, policy != null ? policy : active, facts);
    }

    /** What is wrong with an event's time, or null. */
    private static @Nullable String wrongTime(Event event, long now, Facts facts, Settings settings) {
        if (settings.live() && event.time().toEpochMilli() > now + MOST_AHEAD) {
            return "The time " + event.time() + " is more than a day in the future. Correct the sender's clock.";
        }
        if (isOfAnEarlierJourney(event, facts)) {
            return "The event came by " + Spelling.quote(requireNonNull(event.via()))
                    + ", and is from over a week before the order opened, so it is taken to be of an earlier journey."
                    + " If it is this order's, send it under the order's own name.";
        }
        return null;
    }

    /** Why an opening could bring back an order that has expired, or null. */
    private static @Nullable String mayReviveExpired(
            Event opening, long now, boolean alreadyOpened, @Nullable NamedPolicy active, Settings settings) {
        boolean old = settings.live()
                && opening.time().toEpochMilli() < now - settings.keepEnded().toMillis();
        // A project is often months old when its schedule is first sent, and its events then say all that has happened.
        boolean scheduled = active != null
                && Reviews.followsSchedule(active.policy().model().timing());
        if (old && !scheduled) {
            return "The opening at " + opening.time() + " is older than the " + Durations.format(settings.keepEnded())
                    + " for which ended orders are kept, so it could revive an expired order."
                    + " Raise --keep-ended, or use `--clock events` for history.";
        }
        if (opening.retained() && !alreadyOpened) {
            return "The opening is a retained MQTT message with no time, so it could revive an expired order."
                    + " Give it a `time`, or publish it without the retain flag.";
        }
        return null;
    }

    /**
     * Containers are used again. If no order here had the container's last journey, only the time of an event shows
     * that it belongs to that journey.
     */
    private static boolean isOfAnEarlierJourney(Event event, Facts facts) {
        return event.via() != null
                && event.type() != EventType.LINKED
                && facts.opening() != null
                && event.time().toEpochMilli() < facts.opened() - BEFORE_OPENING;
    }

    /** The rejections, by event id, of an opened order's events that do not fit its policy. */
    static Map<String, Rejection> unfit(String key, Ledger ledger, NamedPolicy policy) {
        Map<String, Origin> origins = new HashMap<>();
        ledger.waiting().forEach(wait -> origins.put(wait.id(), wait.origin()));
        Map<String, Rejection> unfit = new LinkedHashMap<>();
        for (Fact fact : ledger.facts()) {
            Event event = fact.event();
            // An event that was checked on arrival is not checked against the order's facts again. It may be from
            // before a change of the order's type, and must then stay.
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

    private static @Nullable Rejection objection(Event event, Origin origin, NamedPolicy policy, Facts facts) {
        String reason = policy.observer().objection(event, facts);
        return reason == null ? null : Rejection.of(Rejection.Code.NOT_IN_MODEL, reason, origin, event);
    }

    /** Rejects an event of history whose time is years after its order's other events. */
    public static Rejection farAhead(Event event, Origin origin) {
        String reason = "The time " + event.time()
                + " is over five years after its order's other events. Correct the sender's clock.";
        return Rejection.of(Rejection.Code.OUT_OF_TIME, reason, origin, event);
    }

    /** Rejects an opening that would give a pool and an order the same name. */
    public static Rejection nameTaken(String key, Event event, Origin origin) {
        String reason = Spelling.quote(Keys.name(key))
                + (Keys.isPooled(key)
                        ? " is an order's name, so no pool"
                        : " is a pool's name, so no order outside a pool")
                + " can have it: they would share decisions. Choose another name.";
        return Rejection.of(Rejection.Code.INVALID, reason, origin, event);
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
