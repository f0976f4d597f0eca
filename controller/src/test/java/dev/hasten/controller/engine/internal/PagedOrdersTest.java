package dev.hasten.controller.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Engine;
import dev.hasten.controller.engine.SavedOrder;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Shop;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** An order that goes through a store, event by event. */
class PagedOrdersTest {
    private static final Engine ENGINE =
            new Engine(Catalog.of(List.of(Kinds.name(Shop.policy(Shop.DAILY)))), Settings.HISTORY.withStatuses());
    private static final Origin ORIGIN = new Origin("test", new byte[0]);
    private static final List<String> ACTIVITIES = List.of("cut", "sew", "pack");

    /** A store that counts the bytes that pass in and out. */
    private static final class Store {
        final Map<String, byte[]> entries = new HashMap<>();
        long traffic;

        SavedOrder read() {
            return PagedOrders.read("PO", key -> count(entries.get(key)));
        }

        Step apply(Function<SavedOrder, Step> call) {
            SavedOrder before = read();
            Step step = call.apply(before);
            PagedOrders.write(
                    "PO", before, step.saved(), (key, value) -> entries.compute(key, (same, old) -> count(value)));
            return step;
        }

        private byte[] count(byte[] value) {
            traffic += value == null ? 0 : value.length;
            return value;
        }
    }

    private static Step accept(SavedOrder order, Event event) {
        return ENGINE.accept(order, event, ORIGIN, event.time().toEpochMilli());
    }

    private static Event.Builder event(int id, int minute, EventType type) {
        return Event.of(Shop.START.plusSeconds(60L * minute), "PO", type)
                .with("id", "e" + id)
                .with("model", "shop");
    }

    /** Mostly readings in order. The rest is of any type, and may be late, repeated, guessed or under a taken id. */
    private static Event randomEvent(Random random, int number, int oddOneIn) {
        boolean odd = random.nextInt(oddOneIn) == 0;
        EventType type =
                odd ? EventType.values()[random.nextInt(EventType.RETRACTED.ordinal() + 1)] : EventType.PROGRESS;
        int minute = odd && random.nextBoolean() ? random.nextInt(number + 1) : number - number % 2;
        Event.Builder event = event(
                        odd && random.nextInt(5) == 0 ? random.nextInt(number + 1) : number,
                        minute,
                        number == 3 ? EventType.OPENED : type)
                .with("activity", ACTIVITIES.get(random.nextInt(odd ? 3 : 2)))
                .with("percent", random.nextInt(100))
                .with("effort", random.nextBoolean() ? "regular" : "expedite")
                .with("labels", Map.of("label" + random.nextInt(3), "" + number))
                .with("due", Shop.day(random.nextInt(20)))
                .with("retracts", "e" + (4 + random.nextInt(number + 20)));
        return (odd && random.nextInt(3) == 0
                        ? event.with("guessedSince", Shop.START.plusSeconds(3000L * (minute / 50)))
                        : event)
                .build();
    }

    @Property(tries = 60, seed = "3")
    void theCarriedFactsEqualARebuildAndTheStoreChangesNoResult(@ForAll long seed) {
        Random random = new Random(seed);
        int oddOneIn = 1 << random.nextInt(7);
        Store store = new Store();
        SavedOrder inMemory = null;
        for (int number = 0; number < 450; number++) {
            Event event = randomEvent(random, number, oddOneIn);
            Step expected = accept(inMemory, event);
            Step stored = store.apply(order -> accept(order, event));
            inMemory = expected.saved();

            assertThat(stored.decisions()).isEqualTo(expected.decisions());
            assertThat(stored.statuses()).isEqualTo(expected.statuses());
            assertThat(stored.rejections()).isEqualTo(expected.rejections());
            Ledger ledger = store.read().ledger();
            assertThat(Stored.bytes(ledger.read()::write))
                    .isEqualTo(
                            Stored.bytes(Facts.of(ledger.facts(), ledger.read().dropped())::write));
        }
        assertThat(SavedOrder.decode("PO", store.read().encode()).ledger().facts())
                .isEqualTo(inMemory.ledger().facts());
        store.apply(order -> ENGINE.advance(order, Shop.day(4000).toEpochMilli()));
        assertThat(store.entries).isEmpty();
    }

    @Test
    void theThreeThousandthReadingMovesNoMoreBytesThanTheFiveHundredth() {
        Store store = new Store();
        store.apply(order -> accept(order, event(0, 0, EventType.OPENED).build()));
        long[] traffic = new long[6];
        for (int number = 1; number < 3000; number++) {
            Event reading = event(number, number, EventType.PROGRESS)
                    .with("activity", "cut")
                    .with("percent", number / 31.0)
                    .build();
            store.traffic = 0;
            store.apply(order -> accept(order, reading));
            traffic[number / 500] += store.traffic;
        }
        // The kept readings alone take about 4,000 bytes, which an event would otherwise both read and write.
        assertThat(traffic[5] / 500).isLessThan(2500).isCloseTo(traffic[1] / 500, withinPercentage(10));
    }

    @Test
    void factsOfAnotherVersionAreRebuiltFromTheEvents() {
        SavedOrder order = accept(null, event(0, 0, EventType.OPENED).build()).saved();
        order = accept(
                        order,
                        event(1, 1, EventType.COMPLETED).with("activity", "cut").build())
                .saved();
        byte[] bytes = order.encode();
        Ledger ledger = order.ledger();
        int version = bytes.length
                - Stored.bytes(ledger.read()::write).length
                - Stored.bytes(out -> out.writeLong(ledger.mostBytes())).length
                - 1;
        byte[] other = Arrays.copyOf(bytes, version + 1);
        other[version] = 0;

        assertThat(SavedOrder.decode("PO", other).ledger().read().reports("cut").completed())
                .isEqualTo(Shop.START.plusSeconds(60).toEpochMilli());
    }
}
