package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.tracking.Stored;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/**
 * A pool's members during one call of the engine. Each member is read from the store when it is first needed. The
 * totals over all members are kept up to date, so that they need no reading.
 */
final class Roster {
    private final String pool;
    private final Function<String, @Nullable SavedOrder> store;
    private final Map<String, PoolMember> read = new LinkedHashMap<>();
    private final Set<String> removed = new HashSet<>();
    private final Map<String, SavedOrder> before = new HashMap<>();

    private @Nullable String first;
    private @Nullable String firstWithNews;

    /** How many open orders each policy has. */
    Map<String, Integer> policies = Map.of();

    /** For each capacity, the most units that the members may be using now. */
    Map<String, Integer> counted = Map.of();

    /** For each capacity, the units that the members will have once they have confirmed their allotments. */
    Map<String, Integer> eventual = Map.of();
    /** For each capacity, how many members wait for it. */
    Map<String, Integer> waiting = Map.of();

    Roster(String pool, Function<String, @Nullable SavedOrder> store) {
        this.pool = pool;
        this.store = store;
    }

    /** The number of open orders. */
    int size() {
        return policies.values().stream().mapToInt(count -> count).sum();
    }

    /** A member, which is added if the order is new. */
    PoolMember getOrAdd(String order) {
        PoolMember member = find(order);
        if (member == null) {
            member = new PoolMember(order);
            member.next = first;
            first = order;
            read.put(order, member);
        }
        return member;
    }

    /** A member that is known to exist. */
    PoolMember get(String order) {
        return requireNonNull(find(order), () -> "The pool " + pool + " lacks its entry for " + order + ".");
    }

    private @Nullable PoolMember find(String order) {
        SavedOrder saved = read.containsKey(order) ? null : store.apply(Keys.ofMember(pool, order));
        if (saved != null) {
            before.put(order, saved);
            read.put(order, saved.sharing().unpack(new PoolMember(order)::read));
        }
        return read.get(order);
    }

    /** Changes a member, and the totals with it. */
    void change(PoolMember member, Runnable change) {
        count(member, Units::beyond);
        change.run();
        count(member, Units::plus);
    }

    private void count(PoolMember member, BinaryOperator<Map<String, Integer>> operator) {
        String policy = member.policy;
        policies = policy == null ? policies : operator.apply(policies, Map.of(policy, 1));
        counted = operator.apply(counted, member.counted);
        eventual = operator.apply(eventual, Units.of(member.eventual()));
        for (String capacity : Units.of(member.waitsFor).keySet()) {
            waiting = operator.apply(waiting, Map.of(capacity, 1));
        }
    }

    /** Marks a member for the next round's attention. */
    void noteNews(PoolMember member) {
        if (!member.hasNews) {
            member.hasNews = true;
            member.nextWithNews = firstWithNews;
            firstWithNews = member.order;
        }
    }

    List<PoolMember> withNews() {
        return chain(firstWithNews, member -> member.nextWithNews);
    }

    void clearNews() {
        for (PoolMember member : withNews()) {
            member.hasNews = false;
            member.nextWithNews = null;
        }
        firstWithNews = null;
    }

    /** Reads all open orders, and removes the entries of those that have left. Call {@link #clearNews} first. */
    List<PoolMember> all() {
        List<PoolMember> open = new ArrayList<>();
        List<PoolMember> chain = chain(first, member -> member.next);
        first = null;
        for (int place = chain.size() - 1; place >= 0; place--) {
            PoolMember member = chain.get(place);
            if (member.policy == null) {
                removed.add(member.order);
            } else {
                member.next = first;
                first = member.order;
                open.add(member);
            }
        }
        return open;
    }

    private List<PoolMember> chain(@Nullable String start, Function<PoolMember, @Nullable String> link) {
        List<PoolMember> members = new ArrayList<>();
        for (String order = start; order != null; order = link.apply(get(order))) {
            members.add(get(order));
        }
        return members;
    }

    /** The entries that are to be replaced. */
    List<Step.Change> changes() {
        List<Step.Change> changes = new ArrayList<>();
        read.forEach((order, member) -> {
            String key = Keys.ofMember(pool, order);
            SavedOrder old = before.get(order);
            SavedOrder now =
                    removed.contains(order) ? null : SavedOrder.empty(key).with(member.pack());
            if (old == null || now == null || !old.sharing().equals(now.sharing())) {
                changes.add(new Step.Change(key, old, now));
            }
        });
        return changes;
    }

    void write(Encoder out) throws IOException {
        Stored.writeOptional(first, out);
        Stored.writeOptional(firstWithNews, out);
        for (Map<String, Integer> total : List.of(policies, counted, eventual, waiting)) {
            Units.write(total, out);
        }
    }

    void read(Decoder in) throws IOException {
        first = Stored.readOptional(in);
        firstWithNews = Stored.readOptional(in);
        policies = Units.read(in);
        counted = Units.read(in);
        eventual = Units.read(in);
        waiting = Units.read(in);
    }
}
