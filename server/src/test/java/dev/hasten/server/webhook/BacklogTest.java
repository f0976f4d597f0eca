package dev.hasten.server.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class BacklogTest {
    private static final TopicPartition PARTITION = new TopicPartition("decisions", 0);

    @Test
    void theSafeOffsetWaitsForTheOldestDecisionOfAnyOrder() {
        Backlog backlog = new Backlog();
        backlog.add("slow", new Backlog.Entry(PARTITION, 5, 0, null, false));
        backlog.add("quick", new Backlog.Entry(PARTITION, 6, 0, null, false));
        backlog.readTo(PARTITION, 8);

        backlog.settle(backlog.queues().get(1));
        assertThat(backlog.safeOffsets()).isEqualTo(Map.of(PARTITION, 5L));
        backlog.settle(backlog.queues().get(0));
        assertThat(backlog.safeOffsets()).isEqualTo(Map.of(PARTITION, 8L));
    }
}
