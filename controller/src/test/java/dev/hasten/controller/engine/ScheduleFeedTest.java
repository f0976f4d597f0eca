package dev.hasten.controller.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.schemas.EventType;
import dev.hasten.solver.Sequencing;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A live order whose model stands for a planner's schedule. */
class ScheduleFeedTest {
    private static final Settings LIVE =
            new Settings(Settings.Clock.WALL, false, true, Duration.ofDays(30), Duration.ofDays(365));
    private static final double SECOND = 1.0 / 86_400;

    @Test
    void itOpensMonthsLateAndDecidesOnceOnEachBatch() {
        Shop shop = new Shop(LIVE, Shop.DAILY.sequenced(new Sequencing(false, Map.of())));
        shop.deliver(shop.event(0, EventType.OPENED, "model", "shop", "due", Shop.day(120)), 100.5);
        shop.deliver(shop.event(3, EventType.COMPLETED, "activity", "sew"), 100.5);
        shop.until(100.6);

        assertThat(shop.rejections).isEmpty();
        assertThat(shop.decisions).hasSize(1);
        assertThat(shop.last().snapshot().state()).containsOnlyKeys("cut", "ship");

        shop.send(100.7, EventType.COMPLETED, "activity", "cut");
        shop.send(100.7 + SECOND / 2, EventType.COMPLETED, "activity", "ship");
        shop.until(100.7 + 2 * SECOND);

        assertThat(shop.decisions).hasSize(2);
        assertThat(shop.last().snapshot().plan()).containsOnlyKeys("pack");
    }
}
