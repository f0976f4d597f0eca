package dev.hasten.controller.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Shop;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Observer;
import dev.hasten.controller.tracking.SentCommand;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OrderRuntimeTest {
    private static final NamedPolicy SHOP = Kinds.name(Shop.policy(Shop.DAILY));

    private final DraftStore store = new DraftStore(key -> null);
    private final List<String> published = new ArrayList<>();
    private RuntimeException fault = new ArithmeticException("broken");

    /** The shop's observer, but for orders with a label. */
    private final Observer fragile = new Observer() {
        @Override
        public String objection(Event event) {
            return null;
        }

        @Override
        public Observation observe(Facts facts, List<SentCommand> commands, long now) {
            if (!facts.labels().isEmpty()) {
                throw fault;
            }
            return SHOP.observer().observe(facts, commands, now);
        }
    };

    private final OrderRuntime runtime = new OrderRuntime(
            Catalog.of(List.of(new NamedPolicy(SHOP.id(), SHOP.policy(), fragile))),
            Settings.HISTORY,
            store,
            () -> 0,
            (key, before, step) -> {
                step.decisions().forEach(decision -> published.add(key + " decided"));
                step.rejections().forEach(rejection -> published.add(key + " " + rejection.code()));
            });

    private void open(String order, Map<String, String> labels) {
        runtime.accept(
                Event.of(Shop.START, order, EventType.OPENED)
                        .with("model", "shop")
                        .with("labels", labels)
                        .build(),
                new Origin("test", new byte[0]));
    }

    @Test
    void anOrderThatFailsIsKeptAsleepAndTheOthersGoOn() {
        open("A", Map.of("a", "label"));
        open("B", Map.of());
        runtime.wakeUpTo(Shop.START.toEpochMilli());

        assertThat(published).containsExactly("A failed", "B decided");
        assertThat(store.get("A").wakeUp()).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void aDriversOwnFailureRejectsNothing() {
        fault = new OrderRuntime.Unavailable(new IllegalStateException("no policy"));
        open("A", Map.of("a", "label"));

        assertThatThrownBy(() -> runtime.wakeUpTo(Shop.START.toEpochMilli())).isSameAs(fault);
        assertThat(published).isEmpty();
    }

    @Test
    void limitedWorkLeavesTheRestForLater() {
        Stream.of("C", "A", "B").forEach(order -> open(order, Map.of()));

        assertThat(runtime.wakeUpTo(Shop.START.toEpochMilli(), 2)).isEqualTo(2);
        assertThat(published).containsExactly("A decided", "B decided");
        assertThat(store.wakeUps().first()).isEqualTo("C");
    }
}
