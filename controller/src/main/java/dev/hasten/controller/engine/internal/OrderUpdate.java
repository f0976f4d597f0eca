package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.engine.internal.sharing.Seat;
import dev.hasten.controller.tracking.Claimant;
import dev.hasten.controller.tracking.Expiry;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Look;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One call of the engine: takes events into an order's ledger, runs its wake-ups, and lets it expire. */
public final class OrderUpdate {
    /** Live, how long a decision waits for the answer of the order's pool. */
    private static final long POOL_WAIT = Duration.ofMinutes(1).toMillis();

    private static final long LIVE_WAIT = Duration.ofDays(7).toMillis();

    /** Longer than any order goes on. */
    private static final long HISTORY_WAIT = Duration.ofDays(3660).toMillis();

    private final Catalog catalog;
    private final Settings settings;
    private final String key;
    private final List<Rejection> rejections = new ArrayList<>();
    private final Publisher publisher;
    private final Seat seat;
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
        publisher = new Publisher(settings, saved.published());
        seat = new Seat(key, saved.sharing(), settings.shadow());
        advisor = new Advisor(settings, saved.published(), publisher, seat);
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
            } else if (seat.waitingSince() <= clock - POOL_WAIT) {
                decide(seat.giveUp());
            } else {
                look(null, false);
            }
            references.linkTo(ownReferences(), clock);
        }
    }

    /** Those whose events are to reach the order. */
    private Set<String> ownReferences() {
        return facts.opening() != null && advisor.phase() == Phase.OPEN ? facts.references() : Set.of();
    }

    /** Takes an event, unless it is a repeat or must be refused. */
    public void accept(Event event, Origin origin, long arrival) {
        if (event.type() == EventType.SHARING) {
            takeAllotment(event, arrival);
            return;
        }
        // In history the order's clock stands still while it waits for its pool, unless its own events move on.
        while (!settings.live() && seat.waitingSince() != Fact.FOREVER && clock < arrival) {
            decide(seat.giveUp());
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
        Look look = seat.take(allotment, Math.max(clock, arrival));
        if (look != null) {
            clock = Math.max(clock, arrival);
            decide(look);
        }
    }

    /** Another event under a known id is rejected too. */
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

    private void link(Event word, Origin origin, long arrival) {
        Ledger kept = references.take(
                word, ledger, Math.max(clock, arrival) - settings.keepEnded().toMillis());
        if (kept == null) {
            rejections.add(EventCheck.tooManyLinks(word, origin));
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
        boolean opened = facts.opening() != null;
        Fact fact = new Fact(event, Math.min(now, event.time().toEpochMilli()));
        Ledger grown = ledger.with(
                fact, opened || references.links().reaches(fact) ? null : new Ledger.Waiting(event.id(), origin, now));
        Rejection refusal = EventCheck.check(event, origin, now, opened ? policy() : null, facts, catalog, settings);
        if (refusal == null && grown.read().references().size() > Links.MOST) {
            refusal = EventCheck.tooManyLinks(event, origin);
        }
        boolean opens = !opened && event.model() != null;
        Ledger kept = refusal == null ? LedgerSize.within(opens ? grown.settled() : grown) : null;
        if (kept == null) {
            rejections.add(refusal != null ? refusal : EventCheck.tooLarge(event, origin));
            return;
        }
        clock = now;
        heard = now;
        references.passOn(fact);
        Facts before = facts;
        setLedger(opens ? grown : kept);
        if (opened && event.type() == EventType.EFFORT) {
            advisor.noteIfAnticipated(event, () -> advisor.view(policy(), before, clock));
        }
        if (facts.opening() != null) {
            adoptModel();
            look(event, EventEffects.bringsAReview(event) || advisor.awaits(fact, facts));
            return;
        }
        if (opened) {
            advisor.withdraw(policy(), before, clock, event.id());
            reviews = Reviews.NONE;
        }
        scheduleWaiting();
    }

    /** Moves the order to another policy, if it is open. */
    public void migrate(String other, long now) {
        if (facts.opening() == null || advisor.phase() != Phase.OPEN) {
            return;
        }
        clock = Math.max(clock, now);
        policy = other;
        dropUnfit();
        look(null, true);
        references.linkTo(ownReferences(), clock);
    }

    /** The state to keep, and all that was put out. */
    public Step result() {
        SavedOrder saved = isEmpty()
                ? null
                : new SavedOrder(
                        key,
                        policy,
                        clock,
                        heard,
                        wakeUp,
                        ledger,
                        reviews,
                        advisor.published().with(references.links()),
                        null,
                        seat.pack());
        List<Event> passedOn = references.passedOn();
        return publisher.step(
                saved,
                rejections,
                seat.sent().isEmpty()
                        ? passedOn
                        : Stream.concat(passedOn.stream(), seat.sent().stream()).toList());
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

    /** Pins the policy of the opening's model, and checks against it the events that it has not seen. */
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

    /** Looks at an opened order because of an event, or of the time if that is null. A review may be asked for. */
    private void look(@Nullable Event event, boolean asked) {
        Timing timing = policy().policy().model().timing();
        Reviews.Occasion occasion = occasion(event);
        reviews = ScheduleFeed.held(
                reviews.hearing(occasion, facts.opened(), timing, clock), facts, timing, settings.live());
        long next = reviews.next(facts.opened(), timing);
        Reviews.Stage stage = reviews.stage(next, clock, occasion);
        if (stage == Reviews.Stage.BEFORE_FIRST) {
            wakeUp = Math.min(next, expiryBy(next));
        } else if (stage == Reviews.Stage.AT_BOUNDARY && staysOpen(requireNonNull(event))) {
            reviews = asked ? reviews.askedBy(event.id()) : reviews;
            wakeUp = clock;
        } else if (stage == Reviews.Stage.BETWEEN && event != null && ScheduleFeed.feeds(timing) && staysOpen(event)) {
            reviews = asked ? reviews.askedBy(event.id()) : reviews;
            wakeUp = Math.min(next, ScheduleFeed.endOfBatch(clock, settings.live()));
        } else {
            String cause = event != null ? event.id() : requireNonNullElse(reviews.cause(), Snapshot.REVIEW);
            boolean due = stage == Reviews.Stage.DUE;
            boolean putOff = !due && ScheduleFeed.feeds(timing) && reviews.cause() != null;
            reviews = due || putOff ? Reviews.madeAt(due ? clock : reviews.last()) : reviews;
            boolean tells = event != null ? EventEffects.tellsOfWork(event) : ScheduleFeed.feeds(timing);
            Look look = new Look(due || asked || putOff, tells, cause);
            ObservedOrder view = advisor.view(policy(), facts, clock);
            long review = due ? reviews.next(facts.opened(), timing) : next;
            if (advisor.waitsForPool(view, look, due, review)) {
                wakeUp = settings.live() ? seat.waitingSince() + POOL_WAIT : expiryBy(Fact.FOREVER);
            } else {
                wakeUp = nextWakeUp(advisor.advise(view, look), review);
            }
        }
    }

    /** Makes a decision that has waited for the order's pool, or that the pool has brought about. */
    private void decide(Look look) {
        ObservedOrder view = advisor.advise(advisor.view(policy(), facts, clock), look);
        long review = reviews.cause() != null ? clock : reviews.next(facts.opened(), view.timing());
        wakeUp = nextWakeUp(view, review);
    }

    private Reviews.Occasion occasion(@Nullable Event event) {
        if (event == null) {
            return Reviews.Occasion.TIME;
        }
        return settings.live() ? Reviews.Occasion.LIVE_EVENT : Reviews.Occasion.EVENT;
    }

    private long nextWakeUp(ObservedOrder view, long review) {
        Observation seen = view.seen();
        Claimant claimant = seen.claimant();
        long release = claimant == null ? Fact.FOREVER : claimant.nextRelease();
        if (view.phase() != Phase.OPEN) {
            return Math.min(release, expiry());
        }
        long change = Math.min(
                Math.min(Math.min(seen.nextAlarm(), release), advisor.nextLapse(view)),
                settings.statuses() ? seen.nextProgress() : Fact.FOREVER);
        Instant due = seen.deadline().due();
        long passing = due == null || due.toEpochMilli() < clock || !settings.figures()
                ? Fact.FOREVER
                : due.toEpochMilli() + 1;
        long next = Math.min(Math.min(review, passing), Math.max(clock + 1, change));
        return Math.min(next, expiryBy(next));
    }

    /** Whether the order was open before an event, and is after it. */
    private boolean staysOpen(Event event) {
        return advisor.phase() == Phase.OPEN
                && (!EventEffects.mayEnd(event)
                        || advisor.view(policy(), facts, clock).phase() == Phase.OPEN);
    }

    /** The expiry, if it may come by a time. Otherwise any time after that, which is quicker to find. */
    private long expiryBy(long time) {
        if (expiry() > time || advisor.phase() != Phase.OPEN) {
            return expiry();
        }
        return Expiry.of(policy().policy().model(), facts, heard, settings.keepSilent(), settings.keepEnded());
    }

    /** The earliest that it can expire. */
    private long expiry() {
        boolean released = facts.opening() == null
                && !references.links().all().isEmpty()
                && !references.links().hold();
        return heard
                + (advisor.phase() == Phase.OPEN && !released ? settings.keepSilent() : settings.keepEnded())
                        .toMillis();
    }

    private void giveUpWaiting() {
        // If a retracted opening is among them they all go together, lest it outlive its retraction.
        boolean all = ledger.facts().stream().anyMatch(fact -> fact.type() == EventType.OPENED);
        List<Ledger.Waiting> overdue = ledger.waiting().stream()
                .filter(wait -> all || wait.since() <= clock - patience())
                .toList();
        rejections.addAll(ledger.neverOpened(overdue));
        setLedger(ledger.without(overdue.stream().map(Ledger.Waiting::id).collect(Collectors.toSet())));
        if (ledger.waiting().isEmpty() && (isEmpty() || clock >= expiry())) {
            forget();
        } else {
            scheduleWaiting();
        }
    }

    private void scheduleWaiting() {
        wakeUp = ledger.waiting().isEmpty() ? expiry() : ledger.waiting().get(0).since() + patience();
    }

    private long patience() {
        return settings.live() ? LIVE_WAIT : HISTORY_WAIT;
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
