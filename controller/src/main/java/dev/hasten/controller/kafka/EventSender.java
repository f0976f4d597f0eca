package dev.hasten.controller.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Wire;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/** Writes events, and ticks for a controller that runs on the events' clock. */
public final class EventSender implements AutoCloseable {
    private static final Duration PAUSE = Duration.ofMillis(10);

    private final Topics topics;
    private final Cluster cluster;
    private final Producer<byte[], byte[]> producer;
    private final Admin admin;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    public EventSender(Topics topics) {
        this.topics = topics;
        cluster = topics.cluster();
        producer = cluster.producer(Map.of());
        admin = cluster.admin();
    }

    /** Sends an event to its order's partition. A rejection of it will name {@code origin}, if that is given. */
    public void send(Event event, Wire wire, @Nullable String origin) {
        write(record(topics, wire, event, origin));
    }

    /** Sends a rejected record again, as it was received. */
    public void resend(Rejection rejection) {
        write(new ProducerRecord<>(
                cluster.name(Topic.EVENTS),
                0,
                (byte[]) null,
                Base64.getDecoder().decode(rejection.bytes()),
                ControlRecord.from(rejection.origin())));
    }

    static ProducerRecord<byte[], byte[]> record(Topics topics, Wire wire, Event event, @Nullable String origin) {
        String topic = topics.cluster().name(Topic.EVENTS);
        byte[] key = event.key().getBytes(UTF_8);
        Headers headers = origin == null ? new RecordHeaders() : ControlRecord.from(origin);
        return new ProducerRecord<>(
                topic, Cluster.partitionOf(key, topics.partitions()), key, wire.encode(topic, event), headers);
    }

    /** The records of a batch's events and rejections. */
    static Stream<ProducerRecord<byte[], byte[]>> records(Topics topics, Batch batch) {
        return Stream.concat(
                batch.events().stream()
                        .map(entry -> record(
                                topics,
                                Wire.JSON,
                                entry.getKey(),
                                entry.getValue().place())),
                batch.rejections().stream()
                        .map(rejection ->
                                new ProducerRecord<>(topics.cluster().name(Topic.REJECTED), Json.bytes(rejection))));
    }

    /** Puts input that never became an event on the rejected topic. */
    public void reject(Rejection rejection) {
        write(new ProducerRecord<>(cluster.name(Topic.REJECTED), Json.bytes(rejection)));
    }

    /** Sets one of the {@link ReadPositions}, or with null removes it, once Kafka has all that was sent before. */
    public void mark(String key, byte @Nullable [] value) {
        flush();
        write(ReadPositions.record(cluster, key, value));
        flush();
    }

    /** Tells every partition that a time has come. Returns the ticks' offsets, once Kafka has all sent so far. */
    public Map<TopicPartition, Long> tick(Instant time) {
        ControlRecord tick = ControlRecord.tick(time);
        List<Future<RecordMetadata>> sent = IntStream.range(0, topics.partitions())
                .mapToObj(partition -> producer.send(tick.record(cluster.name(Topic.EVENTS), partition)))
                .toList();
        flush();
        return sent.stream()
                .map(cluster::await)
                .collect(
                        Collectors.toMap(at -> new TopicPartition(at.topic(), at.partition()), RecordMetadata::offset));
    }

    /**
     * Sends a tick, and waits until a controller has committed every decision up to that time. The controller writes
     * further ticks if it has much to do, and references pass events on. So this repeats until a tick causes neither.
     *
     * @param check is run while waiting, and may throw to give up
     */
    public void tickAndWait(Instant time, Runnable check) {
        Map<TopicPartition, Long> ticks;
        do {
            ticks = tick(time);
            waitUntilPassed(ticks, check);
        } while (continued(ticks, time));
    }

    /** Waits until the controllers' committed offsets have passed some records. */
    public void waitUntilPassed(Map<TopicPartition, Long> offsets, Runnable check) {
        while (!passed(offsets, new Offsets(cluster, admin).committed(cluster.group()))) {
            check.run();
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    private static boolean passed(Map<TopicPartition, Long> ticks, Map<TopicPartition, Long> committed) {
        return ticks.entrySet().stream().allMatch(tick -> committed.getOrDefault(tick.getKey(), 0L) > tick.getValue());
    }

    private boolean continued(Map<TopicPartition, Long> ticks, Instant time) {
        Map<TopicPartition, Long> ends = new Offsets(cluster, admin).ends(ticks.keySet());
        if (ticks.entrySet().stream()
                .allMatch(tick -> requireNonNull(ends.get(tick.getKey())) == tick.getValue() + 1)) {
            return false;
        }
        byte[] same = Json.bytes(ControlRecord.tick(time));
        AtomicBoolean found = new AtomicBoolean();
        try (TopicReader reader = new TopicReader(cluster, Topic.EVENTS)) {
            ticks.forEach((partition, offset) -> reader.seek(partition.partition(), offset + 1));
            reader.catchUp(
                    record -> found.compareAndSet(false, Arrays.equals(record.value(), same) || isPassedOn(record)),
                    found::get);
        }
        return found.get();
    }

    private static boolean isPassedOn(ConsumerRecord<byte[], byte[]> record) {
        Header origin = record.headers().lastHeader(ControlRecord.ORIGIN);
        return origin != null
                && origin.value() != null
                && new String(origin.value(), UTF_8).startsWith(ControlRecord.PASSED_ON);
    }

    /** Waits until Kafka has all that was sent, or throws. */
    public void flush() {
        producer.flush();
        throwIfFailed();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback keeps the failure.
    private void write(ProducerRecord<byte[], byte[]> record) {
        throwIfFailed();
        producer.send(record, (at, e) -> failure.compareAndSet(null, e));
    }

    private void throwIfFailed() {
        Exception e = failure.get();
        if (e != null) {
            throw cluster.explain(e);
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(5));
        admin.close();
    }
}
