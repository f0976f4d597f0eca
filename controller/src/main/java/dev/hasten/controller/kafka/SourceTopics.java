package dev.hasten.controller.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.schemas.Batch;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Spelling;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.NoOffsetForPartitionException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Reads a company's own topics, and copies the events that their records mean to the events topic, exactly once. The
 * events, the rejections and the position are written in one transaction. Instances share the partitions. The position
 * is also kept in the {@link ReadPositions}, since Kafka forgets the offsets of an idle group.
 */
public final class SourceTopics implements AutoCloseable {
    private static final String MARKS = "source/";
    private static final Duration POLL = Duration.ofMillis(100);

    /** Records are gathered for this long while more keep coming, since a transaction has its price. */
    private static final long GATHER_NANOS = Duration.ofMillis(100).toNanos();

    private static final int MOST_GATHERED = 20_000;

    /** An instance that dies in a transaction holds up the controller for this long. */
    private static final int TRANSACTION_MILLIS = 20_000;

    private final Topics topics;
    private final Cluster cluster;
    private final BiConsumer<ConsumerRecord<byte[], byte[]>, EventSink> reader;
    private final boolean skipLost;
    private final String transactionalId;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Map<String, String> identities = new HashMap<>();
    private final CompletableFuture<Boolean> failed = new CompletableFuture<>();
    private final Map<TopicPartition, OffsetAndMetadata> reached = new HashMap<>();
    private final Map<TopicPartition, Long> uncommittedFrom = new HashMap<>();
    private final Counter records;
    private final Counter ignored;
    private final RepeatingThread thread;
    private @Nullable Producer<byte[], byte[]> producer;
    private Batch batch = new Batch();
    private int gathered;

    /**
     * Starts reading topics; one that is new to Hasten from its beginning.
     *
     * @param reader hands over what a record means
     * @param skipLost whether to go on if records were deleted before they were read
     * @throws ClusterException if a topic is not there
     */
    public SourceTopics(
            Topics topics,
            Set<String> names,
            BiConsumer<ConsumerRecord<byte[], byte[]>, EventSink> reader,
            boolean skipLost,
            MeterRegistry metrics) {
        this.topics = topics;
        this.reader = reader;
        this.skipLost = skipLost;
        cluster = topics.cluster();
        transactionalId = cluster.prefix() + ".source-" + UUID.randomUUID();
        try (Admin admin = cluster.admin()) {
            Set<String> existing = cluster.await(admin.listTopics().names());
            names.forEach(name -> requireSource(name, existing));
            cluster.await(admin.describeTopics(names).allTopicNames())
                    .forEach((name, topic) ->
                            identities.put(name, topic.topicId().toString()));
        }
        records = Counter.builder("hasten.source.records")
                .description("Records read from source topics")
                .register(metrics);
        ignored = Counter.builder("hasten.source.ignored")
                .description("Items in those that the mapping left out")
                .register(metrics);
        consumer = cluster.groupConsumer(cluster.prefix() + ".source");
        consumer.subscribe(names, new ConsumerRebalanceListener() {
            @Override
            public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
                rewind();
            }

            @Override
            public void onPartitionsAssigned(Collection<TopicPartition> partitions) {}
        });
        thread = new RepeatingThread("source", this::step, this::finish);
        Stall.gauge("source", thread::stalledFor, metrics);
    }

    private void requireSource(String name, Set<String> existing) {
        if (Arrays.stream(Topic.values()).map(cluster::name).anyMatch(name::equals)
                || name.equals(cluster.changelog())) {
            throw new ClusterException("--source " + name + " is one of Hasten's own topics. Name one of yours.");
        }
        if (!existing.contains(name)) {
            throw new ClusterException("Kafka has no topic " + Spelling.quote(name) + " for --source. Make it first."
                    + Spelling.suggest(name, existing));
        }
    }

    /** Completes exceptionally if it cannot go on. */
    public CompletableFuture<Boolean> failed() {
        return failed;
    }

    private void step() {
        try {
            gather();
            commit();
        } catch (NoOffsetForPartitionException e) {
            restore(e.partitions());
        } catch (OffsetOutOfRangeException e) {
            onLoss(e.partitions());
        } catch (RuntimeException e) {
            // Whether the transaction was committed is not known, so the group's offsets decide.
            Optional.ofNullable(producer).ifPresent(broken -> broken.close(Duration.ZERO));
            producer = null;
            throw e;
        }
    }

    private void gather() {
        if (producer == null) {
            producer = cluster.transactionalProducer(
                    transactionalId, Map.of(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_MILLIS));
            producer.initTransactions();
            consumer.committed(consumer.assignment())
                    .forEach((partition, at) -> uncommittedFrom.computeIfPresent(
                            partition, (same, from) -> at == null ? from : at.offset()));
            rewind();
        }
        long start = System.nanoTime();
        ConsumerRecords<byte[], byte[]> polled = consumer.poll(POLL);
        while (take(polled)
                && System.nanoTime() - start < GATHER_NANOS
                && batch.events().size() + batch.rejections().size() < MOST_GATHERED) {
            polled = consumer.poll(Duration.ZERO);
        }
    }

    /** Adds polled records to the batch, and returns whether there were any. */
    private boolean take(ConsumerRecords<byte[], byte[]> polled) {
        polled.partitions()
                .forEach(partition -> uncommittedFrom.putIfAbsent(
                        partition, polled.records(partition).get(0).offset()));
        polled.forEach(record -> reader.accept(record, batch));
        reached.putAll(polled.nextOffsets());
        gathered += polled.count();
        return !polled.isEmpty();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if any record has.
    private void commit() {
        if (reached.isEmpty()) {
            return;
        }
        Producer<byte[], byte[]> out = requireNonNull(producer);
        out.beginTransaction();
        EventSender.records(topics, batch).forEach(out::send);
        reached.forEach((partition, next) -> out.send(ReadPositions.record(
                cluster, MARKS + partition, (next.offset() + " " + identity(partition)).getBytes(UTF_8))));
        out.sendOffsetsToTransaction(reached, consumer.groupMetadata());
        out.commitTransaction();
        ignored.increment(batch.ignored());
        records.increment(gathered);
        uncommittedFrom.clear();
        rewind();
    }

    /** Drops what was read and not committed, so that it is read again. */
    private void rewind() {
        uncommittedFrom.keySet().retainAll(consumer.assignment());
        uncommittedFrom.forEach(consumer::seek);
        uncommittedFrom.clear();
        reached.clear();
        batch = new Batch();
        gathered = 0;
    }

    /**
     * Identifies the source topic and the events topic. A position is void if either is made anew under the same name.
     */
    private String identity(TopicPartition partition) {
        return topics.identity() + "/" + identities.get(partition.topic());
    }

    private void restore(Set<TopicPartition> partitions) {
        Map<String, byte[]> marks = ReadPositions.read(cluster, MARKS);
        consumer.beginningOffsets(partitions)
                .forEach((partition, start) -> consumer.seek(
                        partition,
                        Optional.ofNullable(marks.get(partition.toString()))
                                .map(mark -> new String(mark, UTF_8).split(" ", 2))
                                .filter(mark -> mark.length == 2 && mark[1].equals(identity(partition)))
                                .map(mark -> Long.valueOf(mark[0]))
                                .orElse(start)));
    }

    private void onLoss(Set<TopicPartition> partitions) {
        String loss = "Kafka has deleted records of " + partitions + " before they were read";
        if (skipLost) {
            LoggerFactory.getLogger(SourceTopics.class).warn("{}. Going on with what is left.", loss);
            consumer.seekToBeginning(partitions);
        } else {
            failed.completeExceptionally(
                    new ClusterException(loss + ". Send their events in another way, and start with --skip-lost."));
            thread.stop();
        }
    }

    private void finish() {
        try (consumer) {
            Optional.ofNullable(producer).ifPresent(open -> open.close(Duration.ofSeconds(5)));
        }
    }

    @Override
    public void close() {
        thread.close();
    }
}
