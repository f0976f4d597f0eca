package dev.hasten.controller.stream;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.Step;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Rejection;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Runs the events topic through the stream processor's own logic, in memory, and writes nothing. Forwarded events and
 * ticks are already in the log, so this gives the live decisions.
 */
public final class LogReplay {
    private final Topics topics;
    private final Map<Integer, Partition> partitions = new TreeMap<>();
    private final List<PartitionStore> stores = new ArrayList<>();
    private final Set<String> unopened = new TreeSet<>();
    private final Set<String> unfit = new TreeSet<>();

    /**
     * Prepares a replay.
     *
     * @param instead for some models, the policy to use in place of those that the log activates
     * @param atStart the policies to start with, for a log whose first activations have been deleted
     */
    public LogReplay(
            Topics topics,
            PolicyCache policyCache,
            StreamOptions options,
            Map<String, String> instead,
            Map<String, String> atStart,
            Consumer<Decision> decisions) {
        this.topics = topics;
        TaskContext shared = new TaskContext(topics, policyCache, options, new Meters(new CompositeMeterRegistry()));
        PartitionOutputs outputs = new PartitionOutputs() {
            @Override
            public void write(String key, Step step, long arrival) {
                step.decisions().forEach(decisions);
                step.rejections().stream()
                        .filter(rejection -> rejection.code() == Rejection.Code.NOT_IN_MODEL)
                        .forEach(rejection -> unfit.add("an event of " + key + ": " + rejection.reason()));
                step.rejections().stream()
                        .filter(rejection -> rejection.code() == Rejection.Code.NEVER_OPENED)
                        .forEach(rejection -> unopened.add(key));
            }
        };
        for (int partition = 0; partition < topics.partitions(); partition++) {
            PartitionStore store = new PartitionStore(KeyValues.inMemory(), policyCache, instead);
            atStart.forEach(store::activate);
            stores.add(store);
            partitions.put(partition, new Partition(partition, store, outputs, shared));
        }
    }

    /** Takes the next record of its partition. */
    public void take(ConsumerRecord<byte[], byte[]> record) {
        requireNonNull(partitions.get(record.partition()))
                .take(
                        record.key(),
                        record.value(),
                        record.headers(),
                        record.timestamp(),
                        () -> topics.cluster().name(Topic.EVENTS) + "-" + record.partition() + "@" + record.offset());
    }

    /** The events that did not fit their order's model, in words. */
    public Set<String> unfit() {
        return unfit;
    }

    /** The orders that had events but no opening: it was never sent, or has been deleted from the topic. */
    public Set<String> unopened() {
        stores.forEach(store -> store.forEachOrder(order -> {
            if (order.policy() == null && !Keys.isShared(order.key())) {
                unopened.add(Keys.name(order.key()));
            }
        }));
        return unopened;
    }
}
