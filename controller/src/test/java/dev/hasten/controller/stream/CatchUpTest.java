package dev.hasten.controller.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class CatchUpTest {
    private static final TopicPartition PARTITION = new TopicPartition("events", 0);

    private final CatchUp catchUp = new CatchUp();

    private boolean isBehindAt(int second, long done, long end) {
        catchUp.observe(
                Map.of(PARTITION, done),
                Map.of(PARTITION, end),
                Duration.ofSeconds(second).toNanos());
        return catchUp.isBehind();
    }

    @Test
    void aControllerThatKeepsPaceIsNotBehindHoweverManyRecordsWait() {
        for (int second = 0; second < 10; second++) {
            assertThat(isBehindAt(second, 10_000L * second, 10_000L * (second + 1)))
                    .isFalse();
        }
    }

    @Test
    void aBacklogShowsAfterThreeSecondsAndUntilItIsGone() {
        assertThat(isBehindAt(0, 0, 500)).isFalse();
        assertThat(isBehindAt(2, 200, 500)).isFalse();
        assertThat(isBehindAt(3, 300, 900)).isTrue();
        assertThat(isBehindAt(5, 500, 900)).isTrue();
        assertThat(isBehindAt(6, 600, 900)).isTrue();
        assertThat(isBehindAt(9, 900, 900)).isFalse();
    }

    @Test
    void aPartitionThatIsHandedOverIsNotWaitedFor() {
        isBehindAt(0, 0, 500);
        assertThat(isBehindAt(4, 100, 500)).isTrue();
        catchUp.observe(Map.of(), Map.of(), Duration.ofSeconds(5).toNanos());
        assertThat(catchUp.isBehind()).isFalse();
    }
}
