package dev.hasten.controller.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Snapshot;
import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Events whose time is only that of their arrival. The cut has four units. */
class GuessedTimesTest {
    private final Shop shop = new Shop(Settings.LIVE.inShadow()).open(30);

    private Event queued(double arrival, double since, EventType type, int percent) {
        return shop.send(arrival, type, "activity", "cut", "percent", percent, "guessedSince", Shop.day(since));
    }

    private void retained(double arrival, EventType type, int percent) {
        shop.send(
                arrival, type, "activity", "cut", "percent", percent, "guessedSince", Instant.EPOCH, "retained", true);
    }

    private void assertCut(int units, String flag) {
        Snapshot order = shop.status(1).snapshot();
        assertThat(order.state().get("cut")).isEqualTo(units);
        assertThat(order.flags().get("cut")).isEqualTo(flag);
        assertThat(shop.rejections).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0.1, 0, unsure", "0.3, 3,"})
    void aQueuedReadingCountsOnlyIfItWasSentAfterTheRework(double since, int units, String flag) {
        shop.send(0.2, EventType.REWORKED, "activity", "cut");
        queued(0.5, since, EventType.PROGRESS, 75);
        assertCut(units, flag);
    }

    @Test
    void aLongQueueThatWasSetAsideLeavesNoDoubtAfterTheNextReading() {
        shop.send(0.2, EventType.REWORKED, "activity", "cut");
        IntStream.range(0, 200).forEach(reading -> queued(0.5 + reading / 1e4, 0.1, EventType.PROGRESS, 75));
        shop.send(0.6, EventType.PROGRESS, "activity", "cut", "percent", 25);
        assertCut(1, null);
    }

    @Test
    void oneQueueKeepsItsOwnOrder() {
        queued(0.5, 0.1, EventType.PROGRESS, 75);
        queued(0.51, 0.1, EventType.REWORKED, 0);
        queued(0.52, 0.1, EventType.PROGRESS, 25);
        assertCut(1, null);
    }

    @Test
    void aQueuedReworkThatMayBeOlderThanAReadingLeavesTheActivityUnsure() {
        shop.send(0.2, EventType.PROGRESS, "activity", "cut", "percent", 50);
        queued(0.5, 0.1, EventType.REWORKED, 0);
        assertCut(0, "unsure");
    }

    @Test
    void aQueuedReadingUndoesNoSkip() {
        shop.send(0.2, EventType.SKIPPED, "activity", "cut");
        queued(0.5, 0.1, EventType.PROGRESS, 25);
        assertThat(shop.state(1)).containsOnlyKeys("sew", "ship");
    }

    @Test
    void aRetainedCopyUndoesNeitherARetractionNorLaterProgress() {
        Event wrong = shop.send(0.1, EventType.PROGRESS, "activity", "cut", "percent", 75);
        shop.send(0.2, EventType.RETRACTED, "retracts", wrong.id());
        retained(0.3, EventType.PROGRESS, 75);
        assertThat(shop.state(0.3)).containsEntry("cut", 0);

        shop.send(0.4, EventType.REWORKED, "activity", "cut", "percent", 0);
        shop.send(0.5, EventType.PROGRESS, "activity", "cut", "percent", 50);
        retained(0.6, EventType.REWORKED, 0);
        assertCut(2, null);
    }

    @Test
    void aRetainedCopyIsNoSignOfLife() {
        shop.send(0.1, EventType.PROGRESS, "activity", "cut", "percent", 25);
        retained(3, EventType.PROGRESS, 25);
        assertThat(shop.status(3.5).snapshot().flags()).containsEntry("cut", "silent");
    }

    @Test
    void aRetainedOpeningRevivesNoOrder() {
        Shop expired = new Shop(Settings.LIVE);
        expired.send(0, EventType.OPENED, "model", "shop", "guessedSince", Instant.EPOCH, "retained", true);
        assertThat(expired.rejections).extracting(Rejection::code).containsExactly(Rejection.Code.OUT_OF_TIME);
    }
}
