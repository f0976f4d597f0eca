package dev.hasten.controller.engine.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.tracking.Expiry;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Member;
import dev.hasten.controller.tracking.PoolObserver;
import dev.hasten.controller.tracking.PoolSnapshots;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Spelling;
import dev.hasten.schemas.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call of the engine for a pool that keeps its orders, as for {@code portfolio} and {@code admission}. It follows
 * the changes of the orders, and publishes the pool's decisions.
 */
public final class PoolUpdate {
    /** More would not fit in a record of Kafka's. */
    private static final int MOST_MEMBERS = 1000;

    private static final int KEPT_REJECTIONS = 100;

    private final Catalog catalog;
    private final Settings settings;
    private final String key;
    private final Function<String, @Nullable SavedOrder> store;
    private final Map<String, Member> members = new HashMap<>();
    private final Set<String> fresh = new TreeSet<>();
    private final List<Command> standing = new ArrayList<>();
    private final Publisher publisher;
    private @Nullable String policy;
    private @Nullable String cause;
    private Map<String, String> flags;
    private long opened;
    private long clock;
    private long heard;

    /** Starts from a pool's saved state. The pool's orders are read from {@code store}. */
    public PoolUpdate(
            Catalog catalog, Settings settings, SavedOrder saved, Function<String, @Nullable SavedOrder> store) {
        this.catalog = catalog;
        this.settings = settings;
        this.store = store;
        key = saved.key();
        policy = saved.policy();
        clock = saved.clock();
        heard = saved.heard();
        Published before = saved.published();
        flags = before.flags();
        // A pool has a status record from its first decision on. Stored formats 1 and 2 have no hash to say so.
        long status = settings.statuses() && before.sequence() > 0 ? Math.max(1, before.status()) : 0;
        publisher = new Publisher(before.sequence(), status);
        Pool pool = saved.pool();
        if (pool != null) {
            opened = pool.opened();
            cause = pool.cause();
            pool.members().forEach(member -> members.put(member.order(), member));
            fresh.addAll(pool.fresh());
            standing.addAll(pool.standing());
        }
    }

    /** Runs every wake-up up to and including a time, each at its own time. */
    public void wakeUpTo(long time) {
        while (policy != null && wakeUp() <= time) {
            clock = Math.max(clock, wakeUp());
            if (cause == null && members.isEmpty()) {
                publisher.forget();
                flags = Map.of();
                standing.clear();
                policy = null;
                return;
            }
            members.values().stream()
                    .filter(member -> member.alarm() <= clock)
                    .toList()
                    .forEach(member ->
                            put(member.order(), describe(store.apply(key + member.order())), true, Snapshot.REVIEW));
            decide();
        }
    }

    private long wakeUp() {
        return cause != null
                ? clock
                : members.values().stream()
                        .mapToLong(Member::alarm)
                        .min()
                        .orElse(heard + settings.keepEnded().toMillis());
    }

    /**
     * Why the pool refuses an event, or null if it takes the event. The order has already taken the event, and would go
     * from {@code before} to {@code after}.
     */
    public @Nullable Rejection refusal(
            Event event, Origin origin, @Nullable SavedOrder before, @Nullable SavedOrder after) {
        if (policy == null || members.isEmpty()) {
            return null;
        }
        String model = event.model();
        if (model != null
                && !current().model().equals(model)
                && catalog.active().containsKey(model)) {
            String reason = "The pool's open orders follow the model "
                    + Spelling.quote(current().model()) + ". Give this order another `pool`.";
            return Rejection.of(Rejection.Code.NOT_IN_MODEL, reason, origin, event);
        }
        if (members.size() >= MOST_MEMBERS && !members.containsKey(event.order()) && joins(before, after)) {
            String reason = "The pool has the limit of 1,000 open orders. End some, or split the pool.";
            return Rejection.of(Rejection.Code.TOO_LARGE, reason, origin, event);
        }
        return null;
    }

    /**
     * Whether an order needs a place in the pool, because it is opened, reopened, or worked on after it was turned
     * away.
     */
    private boolean joins(@Nullable SavedOrder before, @Nullable SavedOrder after) {
        if (!isOpened(before)) {
            return isOpened(after);
        }
        Member member = describe(after);
        return member != null && (describe(before) == null || member.isUnderWay());
    }

    private static boolean isOpened(@Nullable SavedOrder order) {
        return order != null && order.ledger().read().opening() != null;
    }

    /** Follows an order from one saved state to the next. */
    public void follow(String order, @Nullable SavedOrder before, @Nullable SavedOrder after, long now, String why) {
        String own = after == null ? null : after.policy();
        if (members.isEmpty() && own != null && catalog.policy(own).observer() instanceof PoolObserver) {
            opened = policy == null ? now : opened;
            policy = own;
        }
        if (policy != null) {
            clock = Math.max(clock, now);
            heard = clock;
            put(order, describe(after), describe(before) != null, why);
            decideIfLive();
        }
    }

    /** Decides again, under the policy that is active now. */
    public void review(long now) {
        clock = Math.max(clock, now);
        cause = Snapshot.REVIEW;
        decideIfLive();
    }

    /**
     * Live, the pool decides at once. In history it waits for its wake-up, so that the instant's other events come
     * first.
     */
    private void decideIfLive() {
        if (settings.live()) {
            wakeUpTo(clock);
        }
    }

    /** An order as a member of the pool, or null if the order is not open under the pool's model. */
    private @Nullable Member describe(@Nullable SavedOrder order) {
        if (order == null) {
            return null;
        }
        Facts facts = order.ledger().read();
        Fact opening = facts.opening();

        if (opening == null
                || facts.cancelled() != Fact.NEVER
                || !current().model().equals(opening.event().model())) {
            return null;
        }
        long expiry = Expiry.of(
                current().policy().model(), facts, order.heard(), settings.keepSilent(), settings.keepEnded());
        Member member = observer().member(facts, clock);
        return member.ended() == Fact.NEVER && clock < expiry ? member.alarmedBy(expiry) : null;
    }

    /**
     * Adds, updates or removes a member. If that changes anything, a decision becomes due.
     *
     * @param member null if the order is no longer open
     * @param wasOpen whether the order was open before. If so, and it is no member, it has been turned away.
     */
    private void put(String order, @Nullable Member member, boolean wasOpen, String why) {
        boolean changed = false;
        if (member == null || member.isUnderWay()) {
            // The command to turn an order away no longer applies once the order has ended, or is being worked on.
            changed = standing.removeIf(command -> order.equals(command.order()) && isRejection(command));
        }
        Member known = members.get(order);
        if (member == null) {
            changed |= members.remove(order) != null;
            fresh.remove(order);
        } else if (known != null) {
            members.put(order, member);
            changed |= !known.alarmedBy(Fact.NEVER).equals(member.alarmedBy(Fact.NEVER));
        } else if (!wasOpen || member.isUnderWay()) {
            members.put(order, member);
            changed |= fresh.add(order);
        }
        if (changed) {
            cause = why;
        }
    }

    private static boolean isRejection(Command command) {
        return command.action().equals(PoolObserver.REJECT);
    }

    private void decide() {
        if (cause == null) {
            return;
        }
        PoolObserver.Plan decidedPlan = observer().decide(floor());
        List<Command> rejections =
                standing.stream().filter(PoolUpdate::isRejection).toList();
        List<Command> next = Stream.concat(
                        rejections.stream().skip(Math.max(0, rejections.size() - KEPT_REJECTIONS)),
                        decidedPlan.commands().stream())
                .distinct()
                .toList();
        Set<Command> before = new HashSet<>(standing);
        if (!settings.shadow()) {
            decidedPlan.commands().stream()
                    .filter(PoolUpdate::isRejection)
                    .forEach(command -> members.remove(command.order()));
        }
        standing.clear();
        standing.addAll(next);
        fresh.clear();
        List<Command> added = Stream.concat(
                        next.stream().filter(command -> !before.contains(command)), chaseNewFlags(decidedPlan))
                .toList();
        boolean changed = !before.equals(new HashSet<>(next)) || !flags.equals(decidedPlan.flagsByWork());
        flags = decidedPlan.flagsByWork();
        publish(decidedPlan, changed, added);
        cause = null;
    }

    private Stream<Command> chaseNewFlags(PoolObserver.Plan decidedPlan) {
        return decidedPlan.flags().stream()
                .filter(flag -> !flag.name().equals(flags.get(flag.work())))
                .map(flag -> new Command(flag.activity(), Command.CHASE, flag.order(), null));
    }

    /**
     * Publishes a decision if it is the first, or the commands or flags have changed. Then publishes a status record.
     */
    private void publish(PoolObserver.Plan decidedPlan, boolean changed, List<Command> added) {
        Snapshot decided = changed || publisher.sequence() == 0
                ? publisher.publishDecision(sequence -> snapshot(decidedPlan, sequence, clock), added)
                : null;
        if (settings.statuses()) {
            // A pool only decides when one of its orders has changed, so every status differs from the last.
            publisher.publishStatus(
                    publisher.statusHash() + 1,
                    () -> statusOf(decided != null ? decided : snapshot(decidedPlan, publisher.sequence(), clock)));
        }
    }

    private PoolObserver.Floor floor() {
        return new PoolObserver.Floor(sorted(), fresh, standing, !settings.shadow(), clock);
    }

    private List<Member> sorted() {
        return members.values().stream()
                .sorted(Comparator.comparingLong(Member::opened).thenComparing(Member::order))
                .toList();
    }

    /** The pool's status at a time, without changing anything. */
    public Status status(long now) {
        return statusOf(snapshot(observer().decide(floor()), publisher.sequence(), now));
    }

    private static Status statusOf(Snapshot pool) {
        List<Command> asks = pool.inForce().stream()
                .filter(command -> !isRejection(command))
                .filter(command -> !command.action().equals(Command.START)
                        || pool.state().getOrDefault(command.order() + "/" + command.activity(), 0) == 0)
                .toList();
        return new Status(pool, pool.plan(), List.of(), asks);
    }

    private Snapshot snapshot(PoolObserver.Plan decidedPlan, long sequence, long time) {
        Map<String, Integer> state = new LinkedHashMap<>();
        for (Member member : sorted()) {
            for (String activity : member.open().keySet()) {
                state.put(member.order() + "/" + activity, member.begun().contains(activity) ? 1 : 0);
            }
        }
        Map<String, Double> figures = new LinkedHashMap<>(Map.of("openOrders", (double) members.size()));
        figures.putAll(decidedPlan.figures());
        PoolObserver.Plan inForce =
                new PoolObserver.Plan(List.copyOf(standing), decidedPlan.method(), figures, decidedPlan.flags());
        NamedPolicy current = current();
        return new PoolSnapshots(
                        Keys.name(key), opened, current.id(), current.policy().model())
                .of(sequence, time, requireNonNullElse(cause, Snapshot.REVIEW), inForce, state, List.of());
    }

    /**
     * Moves the pool to its model's active policy, and returns that. If the model is no longer of a pooled kind, the
     * pool keeps its own policy.
     */
    private NamedPolicy current() {
        NamedPolicy own = catalog.policy(requireNonNull(policy));
        NamedPolicy active = catalog.policy(catalog.active().getOrDefault(own.model(), own.id()));
        policy = (active.observer() instanceof PoolObserver ? active : own).id();
        return catalog.policy(policy);
    }

    private PoolObserver observer() {
        return (PoolObserver) current().observer();
    }

    /** The state to keep, and all that was put out. */
    public Step result() {
        SavedOrder saved = policy == null
                ? null
                : new SavedOrder(
                        key,
                        policy,
                        clock,
                        heard,
                        wakeUp(),
                        Ledger.EMPTY,
                        Reviews.NONE,
                        Published.ofPool(publisher.sequence(), publisher.statusHash(), flags),
                        new Pool(opened, sorted(), fresh, standing, cause));
        return publisher.step(saved, List.of(), List.of());
    }
}
