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
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Spelling;
import dev.hasten.schemas.Status;
import java.time.Instant;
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

/** One call of the engine for a pool: follows its orders' changes, and publishes its decisions. */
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
    private long opened;
    private long clock;
    private long heard;

    /** Takes up a pool; {@code store} has its orders. */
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
        // A pool has a status record from its first decision on, which formats 1 and 2 do not note.
        long status = settings.statuses() && before.sequence() > 0 ? Math.max(1, before.status()) : 0;
        publisher = new Publisher(settings, published(before.sequence(), status));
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

    /** Why the pool cannot take an event that its order by itself took, going from one state to the next; or null. */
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

    /** Whether an order asks for a place: it is opened, or reopened, or worked on after it was turned away. */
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

    /** In history, the other events of the same instant come first. */
    private void decideIfLive() {
        if (settings.live()) {
            wakeUpTo(clock);
        }
    }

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

    /** An order that was open and is not a member has been turned away. */
    private void put(String order, @Nullable Member member, boolean wasOpen, String why) {
        Member known = members.get(order);
        boolean changed = (member == null || member.isUnderWay())
                && standing.removeIf(command -> order.equals(command.order()) && isRejection(command));
        if (member == null) {
            changed |= members.remove(order) != null;
            fresh.remove(order);
        } else if (known != null || !wasOpen || member.isUnderWay()) {
            members.put(order, member);
            changed |= known == null
                    ? fresh.add(order)
                    : !known.alarmedBy(Fact.NEVER).equals(member.alarmedBy(Fact.NEVER));
        }
        cause = changed ? why : cause;
    }

    private static boolean isRejection(Command command) {
        return command.action().equals(PoolObserver.REJECT);
    }

    private void decide() {
        if (cause == null) {
            return;
        }
        PoolObserver.Plan orders = observer().decide(floor());
        List<Command> rejections =
                standing.stream().filter(PoolUpdate::isRejection).toList();
        List<Command> next = Stream.concat(
                        rejections.stream().skip(Math.max(0, rejections.size() - KEPT_REJECTIONS)),
                        orders.commands().stream())
                .distinct()
                .toList();
        Set<Command> before = new HashSet<>(standing);
        if (!settings.shadow()) {
            orders.commands().stream()
                    .filter(PoolUpdate::isRejection)
                    .forEach(command -> members.remove(command.order()));
        }
        standing.clear();
        standing.addAll(next);
        fresh.clear();
        List<Command> added =
                next.stream().filter(command -> !before.contains(command)).toList();
        publisher.publish(new Advice(orders, before.equals(new HashSet<>(next)) ? null : added));
        cause = null;
    }

    /** The pool under the commands that are now in force. */
    private final class Advice implements Publisher.Subject {
        private final PoolObserver.Plan orders;
        private final @Nullable List<Command> commands;

        Advice(PoolObserver.Plan orders, @Nullable List<Command> commands) {
            this.orders = orders;
            this.commands = commands;
        }

        @Override
        public @Nullable List<Command> commands() {
            return commands;
        }

        /** A pool is only decided on when one of its orders has changed, so every status differs from the last. */
        @Override
        public long statusHash(long sequence) {
            return publisher.statusHash() + 1;
        }

        @Override
        public Snapshot snapshot(long sequence) {
            return PoolUpdate.this.snapshot(orders, sequence, clock);
        }

        @Override
        public Status status(Snapshot snapshot) {
            return statusOf(snapshot);
        }
    }

    private static Published published(long sequence, long status) {
        return new Published(
                sequence,
                Phase.OPEN,
                Map.of(),
                Map.of(),
                List.of(),
                status,
                null,
                Map.of(),
                0,
                Approvals.NONE,
                TrackRecord.NONE,
                Links.NONE);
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

    private Snapshot snapshot(PoolObserver.Plan orders, long sequence, long time) {
        Map<String, String> plan = new LinkedHashMap<>();
        standing.forEach(command -> plan.put(command.order() + "/" + command.activity(), command.action()));
        Map<String, Integer> state = new LinkedHashMap<>();
        sorted().forEach(member -> member.open()
                .keySet()
                .forEach(activity -> state.put(
                        member.order() + "/" + activity, member.begun().contains(activity) ? 1 : 0)));
        Map<String, Double> figures = new LinkedHashMap<>(Map.of("openOrders", (double) members.size()));
        figures.putAll(orders.figures());
        String name = Keys.name(key);
        return new Snapshot(
                Publisher.id(name, opened, sequence),
                name,
                sequence,
                Instant.ofEpochMilli(time),
                requireNonNullElse(cause, Snapshot.REVIEW),
                current().model(),
                current().id(),
                null,
                orders.method(),
                Phase.OPEN,
                Map.of(),
                Instant.ofEpochMilli(opened),
                null,
                null,
                Map.of(),
                plan,
                state,
                null,
                figures,
                List.of(),
                name,
                List.copyOf(standing),
                Map.of(),
                null,
                null,
                null,
                current().policy().model().timing().reporting().currency(),
                null,
                List.of(),
                List.of(),
                null,
                null,
                null,
                null,
                List.of());
    }

    /** The model's active policy, unless that is no longer of a pooled kind. */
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
                        published(publisher.sequence(), publisher.statusHash()),
                        new Pool(opened, sorted(), fresh, standing, cause));
        return publisher.step(saved, List.of(), List.of());
    }
}
