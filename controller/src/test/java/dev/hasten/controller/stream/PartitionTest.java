package dev.hasten.controller.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.engine.Shop;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.ControlRecord;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Wire;
import dev.hasten.solver.Policy;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One partition of history, on a store in memory. */
class PartitionTest {
    private static final Policy POLICY = Shop.policy(Shop.DAILY);

    private final KeyValues entries = KeyValues.inMemory();
    private final PolicyCache policies = new PolicyCache(id -> Optional.of(POLICY));
    private final List<String> outputs = new ArrayList<>();
    private Partition partition = restart();

    private Partition restart() {
        TaskContext context = new TaskContext(
                new Topics(new Cluster("", "test", Map.of()), 1, "topic", 1),
                policies,
                new StreamOptions(Settings.HISTORY, Wire.JSON, Path.of(""), 1),
                new Meters(new SimpleMeterRegistry()));
        PartitionOutputs noted = new PartitionOutputs() {
            @Override
            public void write(String key, Step step, long arrival) {
                step.decisions().forEach(decision -> outputs.add("decision " + key));
            }

            @Override
            public void reject(Rejection rejection) {
                outputs.add(rejection.code().toString());
            }

            @Override
            public void forward(Event event, Origin origin) {
                outputs.add("forward " + event.order());
            }

            @Override
            public void tick(long time) {
                outputs.add("tick");
            }
        };
        return new Partition(0, new PartitionStore(entries, policies, Map.of()), noted, context);
    }

    private void take(ControlRecord control) {
        partition.take(null, Json.bytes(control), control.headers(), 1, () -> "test");
    }

    private void open(String key, String order) {
        Event event = Event.of(Shop.START, order, EventType.OPENED)
                .with("model", "shop")
                .build();
        partition.take(key.getBytes(UTF_8), Json.bytes(event), new RecordHeaders(), 1, () -> "test");
    }

    @BeforeEach
    void activate() {
        take(ControlRecord.activation("shop", "id", false));
    }

    @Test
    void anEventUnderAnotherKeyIsSentOnAndNotApplied() {
        open("other", "A");
        take(ControlRecord.tick(Shop.START));
        assertThat(outputs).containsExactly("forward A");
    }

    @Test
    void aTickThatLeavesReviewsWritesAnotherAndARestartFindsThem() {
        IntStream.range(0, 2001).forEach(order -> open("PO-" + order, "PO-" + order));
        take(ControlRecord.tick(Shop.START));
        assertThat(outputs).hasSize(2001).endsWith("tick");

        outputs.clear();
        partition = restart();
        take(ControlRecord.tick(Shop.START));
        assertThat(outputs).containsExactly("decision PO-999");
    }

    @Test
    void anExpiredOrderIsNotOpenedAgain() {
        open("A", "A");
        take(ControlRecord.tick(Shop.day(400)));
        outputs.clear();
        partition = restart();
        open("A", "A");
        assertThat(outputs).containsExactly("out-of-time");
    }

    @Test
    void aPositionOutlastsARestartButSaysNothingOfAnotherTopicOrANewerRecord() {
        new PartitionStore(entries, policies, Map.of()).moveTo("topic", 10);
        PartitionStore store = new PartitionStore(entries, policies, Map.of());

        assertThat(store.hasTaken("topic", 9, 1)).isTrue();
        assertThat(store.hasTaken("topic", 10, 1)).isFalse();
        assertThat(store.hasTaken("copy", 9, 1)).isFalse();
        assertThat(store.hasTaken("topic", 9, 2)).isFalse();
    }
}
