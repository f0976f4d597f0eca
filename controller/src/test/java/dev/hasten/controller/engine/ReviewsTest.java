package dev.hasten.controller.engine;

import static dev.hasten.schemas.EventType.CHANGED;
import static dev.hasten.schemas.EventType.COMPLETED;
import static dev.hasten.schemas.EventType.DECLINED;
import static dev.hasten.schemas.EventType.EFFORT;
import static dev.hasten.schemas.EventType.OPENED;
import static dev.hasten.schemas.EventType.PROGRESS;
import static dev.hasten.schemas.EventType.RETRACTED;
import static dev.hasten.schemas.EventType.REWORKED;
import static dev.hasten.schemas.EventType.STARTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Rejection;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReviewsTest {
    private static final double SECOND = 1.0 / 86_400;

    private final Shop shop = new Shop(Settings.HISTORY);
    private final Shop live = new Shop(Settings.LIVE);

    private static List<Instant> timesOf(Shop shop, Command command) {
        return shop.decisions.stream()
                .filter(decision -> decision.commands().contains(command))
                .map(decision -> decision.snapshot().time())
                .toList();
    }

    @Test
    void theFirstDecisionCommandsEveryOpenActivity() {
        Decision first = shop.open(30).last();
        assertThat(first.snapshot().id()).isEqualTo("PO/1772438400/1");
        assertThat(first.commands()).containsExactly(new Command("cut", "regular"), new Command("ship", "standard"));
        assertThat(first.snapshot().alternatives())
                .hasSize(3)
                .allSatisfy(other -> assertThat(other.extraCost()).isPositive());
    }

    @Test
    void anOrderIsReviewedAtItsBoundariesWithNoEvents() {
        shop.open(12).until(12);
        Decision expedite = shop.decisions.stream()
                .filter(decision -> decision.commands().contains(new Command("cut", "expedite")))
                .findFirst()
                .orElseThrow();
        assertThat(expedite.snapshot().cause()).isEqualTo("review");
        assertThat(expedite.snapshot().time())
                .isEqualTo(Shop.day(12 - expedite.snapshot().periodsLeft()));
    }

    @Test
    void eventsStampedAtABoundaryComeBeforeItsReview() {
        shop.open(30).send(2, COMPLETED, "activity", "cut");
        shop.send(2, COMPLETED, "activity", "sew");
        shop.until(2);
        assertThat(shop.decisions).hasSize(2);
        assertThat(shop.last().snapshot().plan()).containsOnlyKeys("ship");
    }

    @Test
    void settleDelaysReviews() {
        Shop settling =
                new Shop(Settings.HISTORY, new Timing(Duration.ofDays(1), Duration.ofHours(6), Duration.ofDays(99)));
        settling.open(12).until(12);
        assertThat(settling.decisions)
                .hasSizeGreaterThan(1)
                .allSatisfy(decision -> assertThat(
                                Duration.between(Shop.START, decision.snapshot().time())
                                        .toHoursPart())
                        .isIn(6, 12, 18, 0));
        assertThat(timesOf(settling, new Command("cut", "regular")).get(0)).isEqualTo(Shop.day(0.25));
        assertThat(Duration.between(
                                Shop.START,
                                timesOf(settling, new Command("cut", "expedite"))
                                        .get(0))
                        .toHoursPart())
                .isEqualTo(6);
    }

    @Test
    void progressBetweenReviewsChangesNoEffortButANewActivityGetsOne() {
        shop.open(5);
        assertThat(shop.last().snapshot().plan()).containsEntry("cut", "expedite");
        String ship = shop.last().snapshot().plan().get("ship");
        shop.send(0.2, PROGRESS, "activity", "cut", "percent", 75);
        assertThat(shop.status(0.2).bestPlan()).containsEntry("cut", "regular");
        assertThat(shop.decisions).hasSize(1);
        Event done = shop.send(0.4, COMPLETED, "activity", "cut");
        assertThat(shop.last().snapshot().cause()).isEqualTo(done.id());
        assertThat(shop.last().snapshot().plan()).containsEntry("ship", ship).containsOnlyKeys("sew", "ship");
        assertThat(shop.last().commands()).extracting(Command::activity).containsExactly("sew");
    }

    @Test
    void aChangedPromiseAndADeclinedEffortBringAReviewAtOnce() {
        shop.open(30).send(0.5, CHANGED, "due", Shop.day(2));
        assertThat(timesOf(shop, new Command("cut", "expedite"))).containsExactly(Shop.day(0.5));
        shop.send(0.6, DECLINED, "activity", "cut", "effort", "expedite");
        shop.until(9);
        assertThat(timesOf(shop, new Command("cut", "regular"))).containsExactly(Shop.day(0), Shop.day(0.6));
        assertThat(timesOf(shop, new Command("cut", "expedite"))).hasSize(1);
    }

    @Test
    void anActivityWithEveryEffortDeclinedIsBlockedAndChased() {
        shop.open(30).send(0.1, DECLINED, "activity", "ship", "effort", "standard");
        assertThat(shop.last().commands()).contains(new Command("ship", "priority"));
        shop.send(0.2, DECLINED, "activity", "ship", "effort", "priority");
        assertThat(shop.last().snapshot().plan()).containsOnlyKeys("cut");
        assertThat(shop.last().snapshot().flags()).containsEntry("ship", "blocked");
        assertThat(shop.last().commands()).contains(new Command("ship", "chase"));
    }

    @Test
    void silentWorkIsChasedOnceAndOverdueWorkAgainAtALaterReview() {
        shop.open(60).send(0.25, STARTED, "activity", "cut");
        shop.send(0.5, STARTED, "activity", "ship");
        shop.until(10);
        assertThat(timesOf(shop, new Command("cut", "chase"))).containsExactly(Shop.day(3.25));
        assertThat(timesOf(shop, new Command("ship", "chase"))).containsExactly(Shop.day(6.5), Shop.day(9));
        shop.send(10.5, PROGRESS, "activity", "cut", "percent", 5);
        assertThat(shop.last().snapshot().flags()).isEqualTo(Map.of("ship", "overdue"));
    }

    @Test
    void pausedWorkIsNotSilent() {
        shop.open(60).send(1, EFFORT, "activity", "cut", "effort", "pause");
        shop.send(5, EFFORT, "activity", "cut", "effort", "regular");
        shop.until(10);
        assertThat(timesOf(shop, new Command("cut", "chase"))).containsExactly(Shop.day(8));
    }

    @Test
    void latenessIsJudgedByRealTimesAndAReworkReopens() {
        shop.open(5.5).send(5.6, COMPLETED, "activity", "pack");
        assertThat(shop.last().snapshot().phase()).isEqualTo(Phase.FINISHED);
        assertThat(shop.last().snapshot().figures()).containsEntry("lateChance", 1.0);
        shop.send(8.5, REWORKED, "activity", "pack");
        assertThat(shop.last().snapshot().plan()).containsOnlyKeys("pack");
    }

    @Test
    void eventsWaitForTheOpeningAndAreThenChecked() {
        live.send(0, COMPLETED, "activity", "cut");
        live.send(0, COMPLETED, "activity", "swe");
        assertThat(live.decisions).isEmpty();
        live.send(0.1, OPENED, "model", "shop");
        assertThat(live.last().snapshot().plan()).containsOnlyKeys("sew", "ship");
        assertThat(live.rejections).singleElement().satisfies(rejection -> {
            assertThat(rejection.origin()).isEqualTo("test:e2");
            assertThat(rejection.reason()).contains("Did you mean `sew`?");
        });
    }

    @Test
    void liveEventsGiveUpWaitingAfterAWeek() {
        live.send(0, COMPLETED, "activity", "cut");
        live.send(1, COMPLETED, "activity", "sew");
        assertThat(live.until(7.5).rejections).extracting(Rejection::event).containsExactly("e1");
        assertThat(live.until(8).rejections).hasSize(2);
        assertThat(live.saved).isNull();
    }

    @Test
    void liveTimesAheadOfTheClockCountAsNowOrAreRejected() {
        live.deliver(live.event(-31, OPENED, "model", "shop"), 0);
        live.deliver(live.event(0.9, OPENED, "model", "shop"), 0);
        live.deliver(live.event(1.1, COMPLETED, "activity", "cut"), 0);
        assertThat(live.last().snapshot().opened()).isEqualTo(Shop.START);
        assertThat(live.rejections)
                .extracting(Rejection::event, Rejection::code)
                .containsExactly(tuple("e1", Rejection.Code.OUT_OF_TIME), tuple("e3", Rejection.Code.OUT_OF_TIME));
    }

    @Test
    void eventsFromAFastClockKeepTheirOrder() {
        live.open(30).deliver(live.event(0.51, REWORKED, "activity", "cut"), 0.5);
        live.deliver(live.event(0.52, COMPLETED, "activity", "cut", "id", "a"), 0.5);
        assertThat(live.state(0.5)).containsOnlyKeys("sew", "ship");
    }

    @Test
    void anOpeningThatComesAfterItsRetractionLeavesNothing() {
        live.send(0, RETRACTED, "retracts", "e2");
        live.send(1, OPENED, "model", "shop");
        assertThat(live.until(9).saved).isNull();
        assertThat(live.decisions).isEmpty();
        assertThat(live.rejections).isEmpty();
    }

    @Test
    void anOldOrderIsFirstReviewedOnceItsHistoryHasArrived() {
        live.deliver(live.event(0, OPENED, "model", "shop"), 8);
        live.deliver(live.event(3, COMPLETED, "activity", "cut"), 8 + 2 * SECOND);
        live.deliver(live.event(7, COMPLETED, "activity", "ready"), 8 + 4 * SECOND);
        assertThat(live.until(8 + 6 * SECOND).decisions).isEmpty();
        assertThat(live.until(8 + 7 * SECOND).decisions)
                .singleElement()
                .satisfies(first -> assertThat(first.snapshot().plan()).containsOnlyKeys("pack"));
    }

    @Test
    void aStatusIsWrittenWhenTheStateChangesAndOnlyThen() {
        live.open(30).send(0.25, STARTED, "activity", "ship");
        live.send(0.5, PROGRESS, "activity", "cut", "percent", 10);
        live.send(0.75, PROGRESS, "activity", "cut", "percent", 30);
        assertThat(live.until(1.5).statuses.stream()
                        .map(status -> status.orElseThrow().snapshot().time()))
                .containsExactly(Shop.day(0), Shop.day(0.75), Shop.day(1), Shop.day(1.25));
    }

    @ParameterizedTest
    @CsvSource({"pack, 31", "cut, 366"})
    void ordersExpireAndLeaveATombstone(String completed, double expiry) {
        live.open(30).send(1, COMPLETED, "activity", completed);
        assertThat(live.until(expiry - 0.1).saved).isNotNull();
        assertThat(live.until(expiry).saved).isNull();
        assertThat(live.statuses).last().isEqualTo(Optional.empty());
    }

    @Test
    void aRetractedOpeningStopsTheOrderAndANewOneGoesOnCounting() {
        live.open(30).send(0.5, RETRACTED, "retracts", "e1");
        assertThat(live.last().snapshot().phase()).isEqualTo(Phase.CANCELLED);
        assertThat(live.statuses).last().isEqualTo(Optional.empty());
        live.send(1, OPENED, "model", "shop");
        assertThat(live.last().snapshot().id()).isEqualTo("PO/1772524800/3");
    }
}
