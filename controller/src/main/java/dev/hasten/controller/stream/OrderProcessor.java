package dev.hasten.controller.stream;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToIntFunction;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/** Hands a task's records to its {@link Partition}, and wires the topology around that. */
public final class OrderProcessor implements Processor<byte[], byte[], Object, byte[]> {
    private static final String SOURCE = "source";
    private static final String PROCESSOR = "engine";
    private static final Duration CLOCK_CHECK = Duration.ofMillis(100);

    private final TaskContext shared;
    private final OwnPartitions own;
    private @Nullable Task task;

    private record Task(
            ProcessorContext<Object, byte[]> context,
            PartitionStore store,
            Partition partition,
            OwnPartitions.Task watched) {}

    private OrderProcessor(TaskContext shared, OwnPartitions own) {
        this.own = own;
        this.shared = shared;
    }

    /**
     * The topology: one processor that reads the events topic, and writes to the output topics and to the events topic.
     */
    public static Topology topology(TaskContext shared, OwnPartitions own) {
        Cluster cluster = shared.topics().cluster();
        String events = cluster.name(Topic.EVENTS);
        int partitions = shared.topics().partitions();
        ByteArraySerializer bytes = new ByteArraySerializer();
        StreamPartitioner<byte[], byte[]> byOrder = byKey(key -> Cluster.partitionOf(key, partitions));
        StreamPartitioner<Integer, byte[]> asKeyed = byKey(key -> key);
        Topology topology = new Topology()
                .addSource(SOURCE, new ByteArrayDeserializer(), new ByteArrayDeserializer(), events)
                .addProcessor(PROCESSOR, () -> new OrderProcessor(shared, own), SOURCE)
                .addStateStore(
                        Stores.keyValueStoreBuilder(
                                        Stores.persistentKeyValueStore(Cluster.STORE),
                                        Serdes.String(),
                                        Serdes.ByteArray())
                                .withCachingEnabled()
                                .withLoggingEnabled(shared.topics().changelogSettings()),
                        PROCESSOR)
                .addSink(Topic.EVENTS.name(), events, bytes, bytes, byOrder, PROCESSOR)
                .addSink(TopicOutputs.TICKS, events, (topic, key) -> null, bytes, asKeyed, PROCESSOR);
        for (Topic topic : List.of(Topic.DECISIONS, Topic.STATUS, Topic.REJECTED)) {
            topology.addSink(topic.name(), cluster.name(topic), bytes, bytes, PROCESSOR);
        }
        return topology;
    }

    @SuppressWarnings("removal") // Kafka 4.4 deprecates the interface's only abstract method.
    private static <K> StreamPartitioner<K, byte[]> byKey(ToIntFunction<K> partition) {
        return (topic, key, value, count) -> Optional.of(Set.of(partition.applyAsInt(key)));
    }

    @Override
    public void init(ProcessorContext<Object, byte[]> context) {
        PartitionStore store =
                new PartitionStore(KeyValues.of(context.getStateStore(Cluster.STORE)), shared.policyCache(), Map.of());
        TopicOutputs outputs = new TopicOutputs(context, shared);
        int number = context.taskId().partition();
        OwnPartitions.Task watched = own.open(number);
        AtomicLong done = watched.done();
        task = new Task(context, store, new Partition(number, store, outputs, shared), watched);
        // The stored position must also move past transaction markers. Otherwise their deletion would look like lost
        // records.
        context.schedule(CLOCK_CHECK, PunctuationType.WALL_CLOCK_TIME, now -> {
            if (done.get() > 0) {
                store.moveOnTo(shared.topics().identity(), done.getAndSet(0));
            }
        });
        if (shared.options().settings().live()) {
            context.schedule(
                    CLOCK_CHECK,
                    PunctuationType.WALL_CLOCK_TIME,
                    now -> outputs.tickIfDue(store.wakeUps().earliest(), now));
        } else {
            context.schedule(
                    CLOCK_CHECK,
                    PunctuationType.WALL_CLOCK_TIME,
                    now -> outputs.repeatTickIfDue(store.wakeUps().earliest(), now));
        }
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        long start = System.nanoTime();
        Task current = requireNonNull(task);
        RecordMetadata at = current.context.recordMetadata().orElseThrow();
        String topic = shared.topics().identity();
        if (current.store.hasTaken(topic, at.offset(), record.timestamp())) {
            return;
        }
        current.store.moveTo(topic, at.offset() + 1);
        current.partition.take(
                record.key(),
                record.value(),
                record.headers(),
                record.timestamp(),
                () -> at.topic() + "-" + at.partition() + "@" + at.offset());
        shared.meters().processed(System.nanoTime() - start);
    }

    @Override
    public void close() {
        if (task != null) {
            own.close(task.watched);
        }
    }
}
