package dev.hasten.controller.engine.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.controller.engine.Shop;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReviewStagesTest {
    @ParameterizedTest
    @CsvSource({
        "false,  9, EVENT,      BEFORE_FIRST",
        "false, 10, EVENT,      BEFORE_FIRST",
        "false, 10, LIVE_EVENT, DUE",
        "false, 10, TIME,       DUE",
        "true,   9, TIME,       BETWEEN",
        "true,  10, EVENT,      AT_BOUNDARY",
        "true,  10, LIVE_EVENT, AT_BOUNDARY",
        "true,  10, TIME,       DUE",
        "true,  11, EVENT,      DUE"
    })
    void eventsOfAReviewsInstantComeBeforeIt(boolean begun, long now, Reviews.Occasion occasion, Reviews.Stage stage) {
        assertThat((begun ? Reviews.madeAt(0) : Reviews.NONE).stage(10, now, occasion))
                .isEqualTo(stage);
    }

    @Test
    void liveEventsHoldBackAnOldOrdersFirstReviewForAtMostAMinute() {
        long arrival = Duration.ofDays(3).toMillis();
        Reviews reviews = Reviews.NONE.heldForHistory(Reviews.Occasion.LIVE_EVENT, 0, Shop.DAILY, arrival);
        assertThat(reviews.next(0, Shop.DAILY)).isEqualTo(arrival + 3000);
        assertThat(reviews.heldForHistory(Reviews.Occasion.LIVE_EVENT, 0, Shop.DAILY, arrival + 59_000)
                        .next(0, Shop.DAILY))
                .isEqualTo(arrival + 60_000);
    }
}
