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
        return clock;
    }

    private Arrival after(long millis, ArrivalClock clock) {
        now = now.plusMillis(millis);
        Arrival arrival = clock.take(false);
        clock.acknowledged(arrival);
        return arrival;
    }

    @Test
    void aQueueIsAsOldAsTheLastRunAndEndsWithAQuietMoment() {
        ArrivalClock first = started(false);
        assertThat(after(5, first).earliest()).isNull();
        now = START.plusSeconds(60);
        first.disconnected(Duration.ZERO);

        now = START.plusSeconds(3600);
        ArrivalClock second = started(true);
        assertThat(after(1, second)).isEqualTo(new Arrival("2026-03-02T09:00:00.001Z", START.plusSeconds(60), false));
        assertThat(after(0, second).time()).isEqualTo("2026-03-02T09:00:00.002Z");
        assertThat(after(600, second).earliest()).isNull();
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
        Arrival stuck = clock.take(false);
        now = now.plusSeconds(300);
        clock.check();
        clock.acknowledged(stuck);
        assertThat(after(1, clock).earliest()).isEqualTo(START);
    }
}
