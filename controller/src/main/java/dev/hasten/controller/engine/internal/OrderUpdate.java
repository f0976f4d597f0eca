package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.engine.internal.sharing.PoolMembership;
import dev.hasten.controller.tracking.Expiry;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Trigger;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call of the engine for one order. It takes events into the order's ledger, runs the order's wake-ups, and lets
 * the order expire.
 */
public final class OrderUpdate {
    /** Live, how long a decision waits for the answer of the order's pool. */
    private static final long POOL_WAIT = Duration.ofMinutes(1).toMillis();

    private final Catalog catalog;
    private final Settings settings;
    private final String key;
    private final List<Rejection> rejections = new ArrayList<>();
    private final Publisher publisher;
    private final PoolMembership membership;
    private final Advisor advisor;
    private final ReferenceUpdate references;
    private @Nullable String policy;
    private long clock;
    private long heard;
    private long wakeUp;
    private Ledger ledger;
    private Reviews reviews;
    private Facts facts;

    public OrderUpdate(Catalog catalog, Settings settings, SavedOrder saved) {
        this.catalog = catalog;
        this.settings = settings;
        key = saved.key();
        policy = saved.policy();
        clock = saved.clock();
        heard = saved.heard();
        wakeUp = saved.wakeUp();
        ledger = saved.ledger();
        reviews = saved.reviews();
        facts = ledger.read();
        publisher =
                new Publisher(saved.published().sequence(), saved.published().status());
        membership = new PoolMembership(key, saved.sharing(), settings.shadow());
        advisor = new Advisor(settings, saved.published(), publisher, membership);
        references = new ReferenceUpdate(key, saved.published().links(), ownReferences());
    }

    /** Runs every wake-up up to and including a time, each at its own time. */
    public void wakeUpTo(long time) {
        while (wakeUp <= time && wakeUp != Fact.FOREVER) {
            clock = Math.max(clock, wakeUp);
            if (facts.opening() == null) {
                giveUpWaiting();
            } else if (clock >= expiryBy(clock)) {
                forget();
            } else if (membership.waitingSince() <= clock - POOL_WAIT) {
                decideAfterPool(membership.giveUp());
            } else {
                reconsider(null, false);
            }
            references.linkTo(ownReferences(), clock);
        }
    }

    /** The references, such as containers, whose events are to reach this order now. */
    private Set<String> ownReferences() {
        return facts.opening() != null && advisor.phase() == Phase.OPEN ? facts.references() : Set.of();
    }

    /** Takes an event, unless it is a repeat or must be refused. */
    public void accept(Event event, Origin origin, long arrival) {
        if (event.type() == EventType.SHARING) {
            takeAllotment(event, arrival);
            return;
        }
        // In history a wait for the pool has no time limit. The order gives up only when its own next event comes.
        while (!settings.live() && membership.waitingSince() != Fact.FOREVER && clock < arrival) {
            decideAfterPool(membership.giveUp());
            wakeUpTo(arrival - 1);
        }
        if (Links.isLinking(event)) {
            link(event, origin, arrival);
        } else if (!isKnown(event, origin)) {
            take(event, origin, arrival);
            references.linkTo(ownReferences(), clock);
        }
    }

    private void takeAllotment(Event allotment, long arrival) {
        Trigger trigger = membership.take(allotment, Math.max(clock, arrival));
        if (trigger != null) {
            clock = Math.max(clock, arrival);
            decideAfterPool(trigger);
        }
    }

    /** Whether an event is a repeat. A different event under a known id counts as known too, and is rejected. */
    private boolean isKnown(Event event, Origin origin) {
        boolean atFirstSight = event.type() == EventType.OPENED && event.id().equals(Event.FIRST_SIGHT);
        if ((event.retained() && ledger.hasHeard(event)) || (atFirstSight && facts.opening() != null)) {
            return true;
        }
        Event known = ledger.find(event.id());
        if (known != null && !atFirstSight && !event.repeats(known)) {
            rejections.add(EventCheck.conflict(event, origin));
        }
        return known != null;
    }

    private void link(Event linkEvent, Origin origin, long arrival) {
        Ledger kept = references.take(
                linkEvent,
                ledger,
                Math.max(clock, arrival) - settings.keepEnded().toMillis());
        if (kept == null) {
            rejections.add(EventCheck.tooManyLinks(linkEvent, origin));
            return;
        }
        setLedger(kept);
        if (facts.opening() == null) {
            clock = Math.max(clock, arrival);
            heard = clock;
            scheduleWaiting();
        }
    }

    private void take(Event event, Origin origin, long arrival) {
        long now = Math.max(clock, arrival);
        Fact fact = new Fact(event, Math.min(now, event.time().toEpochMilli()));
        Ledger grown = ledgerWith(fact, origin, now);
        if (grown == null) {
            return;
        }
        clock = now;
        heard = now;
        references.passOn(fact);
        Facts before = facts;
        boolean wasOpened = before.opening() != null;
        setLedger(grown);
        if (wasOpened && event.type() == EventType.EFFORT) {
            advisor.noteIfAnticipated(event, () -> advisor.view(policy(), before, clock));
        }
        if (facts.opening() != null) {
            adoptModel();
            reconsider(event, EventEffects.bringsAReview(event) || advisor.awaits(fact, facts));
            return;
        }
        if (wasOpened) {
            advisor.withdraw(policy(), before, clock, event.id());
            reviews = Reviews.NONE;
        }
        scheduleWaiting();
    }

    /** The ledger with one more event. If the event must be refused, this rejects it and returns null. */
    private @Nullable Ledger ledgerWith(Fact fact, Origin origin, long now) {
        Event event = fact.event();
        boolean opened = facts.opening() != null;
        Rejection refusal = EventCheck.check(event, origin, now, opened ? policy() : null, facts, catalog, settings);
        if (refusal != null) {
            return reject(refusal);
        }
        boolean mustWait = !opened && !references.links().reaches(fact);
        Ledger grown = ledger.with(fact, mustWait ? new Ledger.Waiting(event.id(), origin, now) : null);
        if (grown.read().references().size() > Links.MOST) {
            return reject(EventCheck.tooManyLinks(event, origin));
        }
        // An opening is measured as if no event waited. They stay marked as waiting until adoptModel has checked them.
        boolean opens = !opened && event.model() != null;
        Ledger measured = LedgerSize.within(opens ? grown.settled() : grown);
        if (measured == null) {
            return reject(EventCheck.tooLarge(event, origin));
        }
        return opens ? grown : measured;
    }

    private @Nullable Ledger reject(Rejection rejection) {
        rejections.add(rejection);
        return null;
    }

    /** Moves the order to another policy, if it is open. */
    public void migrate(String other, long now) {
        if (facts.opening() == null || advisor.phase() != Phase.OPEN) {
            return;
        }
        clock = Math.max(clock, now);
        policy = other;
        dropUnfit();
        reconsider(null, true);
        references.linkTo(ownReferences(), clock);
    }

    /** The state to keep, and all that is to be published or passed on. */
    public Step result() {
        SavedOrder saved = null;
        if (!isEmpty()) {
            Published published = advisor.published(references.links());
            saved = new SavedOrder(
                    key, policy, clock, heard, wakeUp, ledger, reviews, published, null, membership.pack());
        }
        List<Event> passedOn = membership.sent().isEmpty()
                ? references.passedOn()
                : Stream.concat(references.passedOn().stream(), membership.sent().stream())
                        .toList();
        // An order that its pool keeps publishes nothing. The pool publishes for all its orders.
        return Keys.isPooled(key)
                ? new Step(saved, List.of(), List.of(), rejections, null, passedOn)
                : publisher.step(saved, rejections, passedOn);
    }

    private boolean isEmpty() {
        return ledger.size() == 0 && references.links().all().isEmpty();
    }

    /** The order's status at a time, without changing anything. */
    public Optional<Status> status(long now) {
        return facts.opening() == null
                ? Optional.empty()
                : Optional.of(advisor.status(advisor.view(policy(), facts, now), Snapshot.REVIEW));
    }

    /** Fixes the order's policy by its opening, and checks the events that came before the opening against that. */
    private void adoptModel() {
        Event opening = requireNonNull(facts.opening()).event();
        boolean same = policy != null && policy().model().equals(opening.model());
        if (same && ledger.waiting().isEmpty()) {
            return;
        }
        policy = same ? policy : requireNonNull(catalog.active().get(opening.model()));
        reviews = reviews.begun() ? reviews : reviews.askedBy(opening.id());
        dropUnfit();
    }

    private void dropUnfit() {
        Map<String, Rejection> refused = EventCheck.unfit(key, ledger, policy());
        rejections.addAll(refused.values());
        Set<String> unfit = refused.keySet();
        setLedger((unfit.isEmpty() ? ledger : ledger.without(unfit)).settled());
    }

    /**
     * Decides for an opened order now, or puts the decision off. Either way it sets the next wake-up.
     *
     * @param event null for a wake-up or a change of policy
     * @param reviewAsked whether the order is to be planned afresh, even between its regular reviews
     */
    private void reconsider(@Nullable Event event, boolean reviewAsked) {
        Timing timing = policy().policy().model().timing();
        Reviews.Occasion occasion = Reviews.Occasion.of(event, settings.live());
        reviews = settings.live()
                ? reviews.heldForHistory(occasion, facts.opened(), timing, clock)
                : reviews.heldForDataDate(facts, timing);
        long nextReview = reviews.next(facts.opened(), timing);
        Reviews.Stage stage = reviews.stage(nextReview, clock, occasion);
        if (stage == Reviews.Stage.BEFORE_FIRST) {
            wakeUp = Math.min(nextReview, expiryBy(nextReview));
            return;
        }
        long gatherUntil = Reviews.gatherUntil(stage, occasion, timing, nextReview, clock);
        if (event != null && gatherUntil != Fact.NEVER && staysOpen(event)) {
            reviews = reviewAsked ? reviews.askedBy(event.id()) : reviews;
            wakeUp = gatherUntil;
            return;
        }
        Trigger trigger = reviews.trigger(stage, event, reviewAsked, timing);
        reviews = reviews.afterDecision(stage, timing, clock);
        boolean regular = stage == Reviews.Stage.DUE;
        decideOrAskPool(trigger, regular, regular ? reviews.next(facts.opened(), timing) : nextReview);
    }

    private void decideOrAskPool(Trigger trigger, boolean regularReview, long nextReview) {
        ObservedOrder view = advisor.view(policy(), facts, clock);
        if (advisor.waitsForPool(view, trigger, regularReview, nextReview)) {
            wakeUp = settings.live() ? membership.waitingSince() + POOL_WAIT : expiryBy(Fact.FOREVER);
        } else {
            wakeUp = nextWakeUp(advisor.advise(view, trigger), nextReview);
        }
    }

    /** Makes a decision that has waited for the order's pool, or that the pool has brought about. */
    private void decideAfterPool(Trigger trigger) {
        ObservedOrder view = advisor.advise(advisor.view(policy(), facts, clock), trigger);
        long review = reviews.cause() != null ? clock : reviews.next(facts.opened(), view.timing());
        wakeUp = nextWakeUp(view, review);
    }

    private long nextWakeUp(ObservedOrder view, long nextReview) {
        if (view.phase() != Phase.OPEN) {
            return Math.min(view.nextRelease(), earliestExpiry());
        }
        long next = Math.min(nextReview, advisor.nextChange(view));
        return Math.min(next, expiryBy(next));
    }

    /** Whether the order was open before an event, and is after it. */
    private boolean staysOpen(Event event) {
        return advisor.phase() == Phase.OPEN
                && (!EventEffects.mayEnd(event)
                        || advisor.view(policy(), facts, clock).phase() == Phase.OPEN);
    }

    /**
     * The time of expiry, if that may be as early as {@code time}. Otherwise some later time, which is quicker to find.
     */
    private long expiryBy(long time) {
        if (earliestExpiry() > time || advisor.phase() != Phase.OPEN) {
            return earliestExpiry();
        }
        return Expiry.of(policy().policy().model(), facts, heard, settings.keepSilent(), settings.keepEnded());
    }

    /** The earliest time at which the entry can expire. A reference that no order has any more counts as ended. */
    private long earliestExpiry() {
        Links links = references.links();
        boolean unusedReference = facts.opening() == null && !links.all().isEmpty() && !links.isInUse();
        boolean open = advisor.phase() == Phase.OPEN && !unusedReference;
        return heard + (open ? settings.keepSilent() : settings.keepEnded()).toMillis();
    }

    /** Rejects the events that have waited too long for an opening. */
    private void giveUpWaiting() {
        List<Ledger.Waiting> overdue = EarlyEvents.overdue(ledger, clock, settings);
        rejections.addAll(ledger.neverOpened(overdue));
        setLedger(ledger.without(overdue.stream().map(Ledger.Waiting::id).collect(Collectors.toSet())));
        if (ledger.waiting().isEmpty() && (isEmpty() || clock >= earliestExpiry())) {
            forget();
        } else {
            scheduleWaiting();
        }
    }

    private void scheduleWaiting() {
        wakeUp = ledger.waiting().isEmpty()
                ? earliestExpiry()
                : EarlyEvents.giveUpAt(ledger.waiting().get(0), settings);
    }

    private void forget() {
        advisor.forget(clock);
        references.forget();
        setLedger(Ledger.EMPTY);
        policy = null;
        reviews = Reviews.NONE;
        wakeUp = Fact.FOREVER;
    }

    private void setLedger(Ledger next) {
        ledger = next;
        facts = next.read();
    }

    private NamedPolicy policy() {
        return catalog.policy(requireNonNull(policy));
    }
}
