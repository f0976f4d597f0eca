package dev.hasten.controller.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Member;
import dev.hasten.controller.tracking.PoolObserver;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.solver.Policy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A pool publishes the flags that its kind raises, and remembers them in its stored form. */
class PoolFlagsTest {
    private static final Policy POLICY = Shop.policy(Shop.DAILY);

    private final Map<String, SavedOrder> store = new HashMap<>();
    private final List<Decision> decisions = new ArrayList<>();
    private final Engine engine =
            new Engine(Catalog.of(List.of(new NamedPolicy("id", POLICY, new OneSaw()))), Settings.LIVE, store::get);

    /** Commands nothing, and flags every order that is cutting but the oldest. */
    private static final class OneSaw implements PoolObserver {
        @Override
        public String objection(Event event) {
            return null;
        }

        @Override
        public Member member(Facts facts, long now) {
            return Member.on(POLICY.model().network(), Shop.DAILY, facts, now);
        }

        @Override
        public Plan decide(Floor floor) {
            List<Flag> flags = floor.members().stream()
                    .filter(member -> member.begun().contains("cut"))
                    .skip(1)
                    .map(member -> new Flag(member.order(), "cut", Command.OVERLOADED))
                    .toList();
            return new Plan(List.of(), "exact", Map.of(), flags);
        }
    }

    private void send(double day, String order, EventType type, String field, String value) {
        Event event = Event.of(Shop.day(day), order, type)
                .with("pool", "floor")
                .with(field, value)
                .build();
        String key = Keys.of(event);
        Step step = engine.accept(
                store.get(key),
                event,
                new Origin("test", new byte[0]),
                event.time().toEpochMilli());
        store.put(key, step.saved());
        store.put(
                step.pool().key(),
                SavedOrder.decode(step.pool().key(), step.pool().after().encode()));
        decisions.addAll(step.decisions());
    }

    @Test
    void aNewFlagIsChasedOnceAndItsEndIsPublished() {
        send(0.1, "A", EventType.OPENED, "model", "shop");
        send(0.2, "B", EventType.OPENED, "model", "shop");
        send(0.3, "A", EventType.STARTED, "activity", "cut");
        send(0.4, "B", EventType.STARTED, "activity", "cut");
        send(0.5, "B", EventType.STARTED, "activity", "ship");
        send(0.6, "A", EventType.COMPLETED, "activity", "cut");

        assertThat(decisions)
                .extracting(decision -> decision.snapshot().flags())
                .containsExactly(Map.of(), Map.of("B/cut", "overloaded"), Map.of());
        assertThat(decisions)
                .extracting(Decision::commands)
                .containsExactly(List.of(), List.of(new Command("cut", "chase", "B", null)), List.of());
    }
}
