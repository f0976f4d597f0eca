package dev.hasten.controller.engine;

import static dev.hasten.schemas.EventType.CANCELLED;
import static dev.hasten.schemas.EventType.CHANGED;
import static dev.hasten.schemas.EventType.COMPLETED;
import static dev.hasten.schemas.EventType.EFFORT;
import static dev.hasten.schemas.EventType.OPENED;
import static dev.hasten.schemas.EventType.PROGRESS;
import static dev.hasten.schemas.EventType.RETRACTED;
import static dev.hasten.schemas.EventType.REWORKED;
import static dev.hasten.schemas.EventType.SKIPPED;
import static dev.hasten.schemas.EventType.STARTED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.controller.tracking.Share;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrackingRulesTest {
    private final Shop shop = new Shop(Settings.HISTORY.inShadow()).open(30);

    @ParameterizedTest
    @CsvSource({
        "15, 22, 22, 15",
        "0.3, 0.9, 3, 1",
        "29, 100, 100, 29",
        "57.99, 100, 100, 57",
        "5, 4, 4, 4",
        "3e12, 4e12, 4, 3"
    })
    void unitsAreWorkedOutExactly(double done, double of, int length, int units) {
        assertThat(Share.of(done, of).unitsOf(length)).isEqualTo(units);
    }

    @Test
    void aCounterThatResetsUndoesNothingButAReworkDoes() {
        shop.send(1, PROGRESS, "activity", "cut", "percent", 75);
        shop.send(2, PROGRESS, "activity", "cut", "percent", 10);
        assertThat(shop.state(2)).containsEntry("cut", 3);
        shop.send(2, REWORKED, "activity", "cut", "percent", 25);
        shop.send(2, COMPLETED, "activity", "cut");
        assertThat(shop.state(2)).containsEntry("cut", 1);
    }

    @Test
    void anOvertakenActivityIsAssumedFinishedAfterAQuietPeriod() {
        shop.send(1.25, PROGRESS, "activity", "cut", "percent", 50);
        shop.send(1.5, STARTED, "activity", "sew");
        assertThat(shop.state(2.2)).containsOnlyKeys("cut", "ship");
        assertThat(shop.status(2.3).assumed()).containsExactly("cut");
        assertThat(shop.last().snapshot().time()).isEqualTo(Shop.day(2.25));
        assertThat(shop.last().snapshot().plan()).containsOnlyKeys("sew", "ship");
    }

    @Test
    void aSkipWaitsForWhatIsBeforeItAndASignUndoesIt() {
        shop.send(1, SKIPPED, "activity", "sew");
        assertThat(shop.state(1)).containsOnlyKeys("cut", "ship");
        shop.send(2, COMPLETED, "activity", "cut");
        assertThat(shop.state(2)).containsOnlyKeys("ship");
        shop.send(3, STARTED, "activity", "sew");
        assertThat(shop.state(3)).containsOnlyKeys("sew", "ship");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "z"})
    void aSignAtTheTimeOfASkipDoesNotUndoIt(String id) {
        shop.send(0.1, SKIPPED, "activity", "cut");
        shop.send(0.2, SKIPPED, "activity", "cut", "id", id);
        shop.send(0.2, STARTED, "activity", "cut");
        assertThat(shop.state(0.2)).containsOnlyKeys("sew", "ship");
    }

    @Test
    void anEventDecadesAheadLeavesItsOrderAlone() {
        shop.send(25_000, COMPLETED, "activity", "ship");
        assertThat(shop.rejections).extracting(Rejection::code).containsExactly(Rejection.Code.OUT_OF_TIME);
        assertThat(shop.state(1)).containsEntry("ship", 1);
    }

    @Test
    void aMilestoneIsPassedAtOnceAndItsScanImpliesAllBeforeIt() {
        shop.send(1, COMPLETED, "activity", "ready");
        assertThat(shop.state(1)).containsOnlyKeys("pack");
        assertThat(shop.status(1).assumed()).containsExactly("cut", "sew", "ship");
    }

    @Test
    void commandsSpeedUpHiddenWorkUntilAnEffortIsReported() {
        Shop obeying = new Shop(Settings.HISTORY).open(0);
        assertThat(obeying.last().snapshot().plan()).containsEntry("ship", "priority");
        assertThat(obeying.state(1)).containsEntry("ship", 2);
        obeying.deliver(obeying.event(0.5, EFFORT, "activity", "ship", "effort", "standard"), 1);
        assertThat(obeying.state(2.5)).containsEntry("ship", 3);
        assertThat(new Shop(Settings.HISTORY.inShadow()).open(0).state(1)).containsEntry("ship", 1);
    }

    @Test
    void theNewestPromiseCountsAndLabelsAddUp() {
        shop.send(2, OPENED, "model", "shop", "due", Shop.day(12.9), "labels", Map.of("sku", "7"));
        shop.deliver(shop.event(1, CHANGED, "due", Shop.day(5), "labels", Map.of("sku", "6", "customer", "C")), 3);
        Snapshot order = shop.status(3.5).snapshot();
        assertThat(order.periodsLeft()).isEqualTo(12 - 3);
        assertThat(order.labels()).isEqualTo(Map.of("sku", "7", "customer", "C"));
    }

    @Test
    void aRetractionCanBeRetractedAndALoopOfThemDoesNothing() {
        Event cancelled = shop.send(1, CANCELLED);
        Event retraction = shop.send(2, RETRACTED, "retracts", cancelled.id());
        assertThat(shop.last().snapshot().phase()).isEqualTo(Phase.OPEN);
        shop.send(3, RETRACTED, "retracts", retraction.id());
        shop.send(4, RETRACTED, "id", "x", "retracts", "x");
        assertThat(shop.last().snapshot().phase()).isEqualTo(Phase.CANCELLED);
    }

    @Test
    void aChattySensorKeepsItsOrderSmall() {
        for (int i = 1; i <= 3000; i++) {
            shop.send(i / 10_000.0, PROGRESS, "activity", "cut", "percent", i == 40 ? 80 : 30 + i % 7);
        }
        assertThat(shop.state(1)).containsEntry("cut", 3);
        assertThat(shop.saved.encode().length).isLessThan(8000);
        shop.send(1, RETRACTED, "retracts", "e41");
        assertThat(shop.state(1)).containsEntry("cut", 1);
        assertThat(shop.last().snapshot().flags()).isEmpty();
    }

    @Test
    void aCorrectionPastTheKeptReadingsFlagsTheOrder() {
        List<Event> readings = IntStream.rangeClosed(1, 300)
                .mapToObj(i -> shop.send(i / 1000.0, PROGRESS, "activity", "cut", "percent", i / 4.0))
                .toList();
        readings.subList(100, 300).forEach(reading -> shop.send(1, RETRACTED, "retracts", reading.id()));
        assertThat(shop.until(1).last().snapshot().flags()).containsEntry("cut", "unsure");
        shop.send(1.5, REWORKED, "activity", "cut");
        assertThat(shop.last().snapshot().flags()).isEmpty();
    }

    @Test
    void anEventThatWouldMakeItsOrderTooLargeIsRejected() {
        for (int i = 0; i < 10; i++) {
            shop.send(1, CHANGED, "labels", Map.of("note", "x".repeat(60_000)));
        }
        assertThat(shop.rejections)
                .hasSize(2)
                .allSatisfy(rejection -> assertThat(rejection.reason()).contains("512 KiB"));
    }

    @Test
    void aRepeatChangesNothingAndAnotherEventWithItsIdIsRejected() {
        Event event = shop.send(1, COMPLETED, "activity", "cut");
        shop.until(1);
        byte[] before = shop.saved.encode();
        shop.deliver(event, 1);
        shop.send(1, COMPLETED, "activity", "ship", "id", event.id());
        assertThat(shop.saved.encode()).isEqualTo(before);
        assertThat(shop.rejections).extracting(Rejection::code).containsExactly(Rejection.Code.ID_CONFLICT);
    }
}
