package dev.hasten.ingest.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.ingest.mapping.Arrival;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArrivalClockTest {
    private static final Instant START = Instant.parse("2026-03-02T08:00:00Z");

    @TempDir
    Path folder;

    private Instant now = START;

    private ArrivalClock started(boolean sessionPresent) {
        ArrivalClock clock = new ArrivalClock(() -> now, folder.resolve("heard"));
        clock.connected(sessionPresent);
        clock.subscribed();
        return clock;
    }

    /** Lets time pass with the clock's timer running. */
    private void pass(long millis, ArrivalClock clock) {
        for (long left = millis; left > 0; left -= 100) {
            now = now.plusMillis(Math.min(100, left));
            clock.check();
        }
    }

    private Arrival after(long millis, ArrivalClock clock) {
        pass(millis, clock);
        ArrivalClock.Taken message = clock.take(false);
        clock.acknowledged(message);
        return message.arrival();
    }

    @Test
    void aQueueIsAsOldAsTheLastRunAndEndsWithAQuietMoment() {
        ArrivalClock first = started(false);
        assertThat(after(5, first).earliest()).isNull();
        pass(59_995, first);
        first.disconnected(Duration.ZERO);

        now = START.plusSeconds(3600);
        ArrivalClock second = started(true);
        assertThat(after(1, second)).isEqualTo(new Arrival("2026-03-02T09:00:00.001Z", START.plusSeconds(60), false));
        assertThat(after(0, second).time()).isEqualTo("2026-03-02T09:00:00.002Z");
        assertThat(after(600, second).earliest()).isNull();
    }

    @Test
    void aSlowStartIsNoQuietMoment() {
        ArrivalClock clock = new ArrivalClock(() -> now, null);
        clock.connected(true);
        assertThat(after(1500, clock).earliest()).isEqualTo(Instant.EPOCH);
    }

    @Test
    void aPauseOfTheProcessIsAnOutage() {
        ArrivalClock clock = started(false);
        pass(100, clock);
        now = now.plusSeconds(3600);
        assertThat(after(100, clock).earliest()).isEqualTo(START.plusMillis(100));
    }

    @Test
    void aFloodsStampsRunAtMostASecondAhead() {
        ArrivalClock clock = started(false);
        IntStream.range(0, 5000).forEach(message -> after(0, clock));
        assertThat(after(0, clock).time()).isEqualTo("2026-03-02T08:00:01Z");
    }

    @Test
    void aBusyPlantIsCurrentAfterAMinute() {
        ArrivalClock clock = started(true);
        assertThat(IntStream.range(0, 700).filter(message -> after(100, clock).earliest() != null))
                .hasSize(600);
    }

    @Test
    void messagesBehindOneThatWaitsForKafkaAreLateToo() {
        ArrivalClock clock = started(false);
        ArrivalClock.Taken stuck = clock.take(false);
        pass(300_000, clock);
        clock.acknowledged(stuck);
        assertThat(after(1, clock).earliest()).isEqualTo(START);
    }
}
