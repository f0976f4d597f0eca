package dev.hasten.controller.webhook;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.index.Index;
import dev.hasten.controller.stream.Background;
import dev.hasten.controller.stream.Cluster;
import dev.hasten.controller.stream.PolicyTopic;
import dev.hasten.controller.stream.Topic;
import dev.hasten.controller.stream.Topics;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Wire;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.LoggerFactory;

/**
 * Delivers one endpoint's decisions: at least once, in sequence for each order, and several orders at a time.
 *
 * <p>A decision is <i>late</i> if it was made before the last failure, hold or restart, or long ago. In place of a late
 * decision the receiver gets the order's newest, with its whole plan as the commands, and the ones between are skipped.
 * So no command that was overtaken is ever sent.
 */
public final class Delivery implements AutoCloseable {
    private static final int AT_ONCE = 8;
    private static final int MOST_BACKLOG = 2000;
    private static final long LATE_AFTER = 30_000;
    private static final long LONGEST_PAUSE = 600_000;
    private static final long CHECK_EVERY = 250;

    /** How old the index may be when it is asked for an order's newest decision. */
    private static final long FRESH = 1000;

    private final Endpoint endpoint;
    private final Topics topics;
    private final Wire wire;
    private final Index index;
    private final PolicyTopic holds;
    private final Courier courier;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Producer<byte[], byte[]> producer;
    private final Backlog backlog = new Backlog();
    private final Function<String, Counter> counter;
    private final AtomicLong lag = new AtomicLong();
    private final Background thread;

    /** For orders whose newest decision was sent ahead of the log: its offset. */
    private final Map<String, Long> sentAhead = new HashMap<>();

    /** The orders with a dead letter, whose receiver lacks some commands. */
    private final Set<String> givenUp = new HashSet<>();

    /** The decisions topic's ends at the last check. The index must reach them before it can say what is newest. */
    private Map<TopicPartition, Long> ends = Map.of();

    private Map<TopicPartition, Long> askedEnds = Map.of();
    private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
    private long checked;
    private long askedAt;
    private long endsAt;
    private long lastTrouble;
    private long notBefore;
    private volatile boolean held;

    /** Starts delivering, in the endpoint's own consumer group. */
    public Delivery(
            Endpoint endpoint, Topics topics, Wire wire, Index index, PolicyTopic holds, MeterRegistry metrics) {
        this.endpoint = endpoint;
        this.topics = topics;
        this.wire = wire;
        this.index = index;
        this.holds = holds;
        Cluster cluster = topics.cluster();
        courier = new Courier(endpoint, cluster.prefix());
        counter = result -> Counter.builder("hasten.deliveries")
                .description("Webhook attempts")
                .tags("endpoint", endpoint.name(), "result", result)
                .register(metrics);
        Stream.of("delivered", "failed", "dead")
                .forEach(result -> counter.apply(result).increment(0));
        Gauge.builder("hasten.delivery.backlog", lag::get)
                .description("Records yet to be delivered")
                .tag("endpoint", endpoint.name())
                .register(metrics);
        Gauge.builder("hasten.delivery.held", () -> held ? 1 : 0)
                .description("1 while an operator holds delivery")
                .tag("endpoint", endpoint.name())
                .register(metrics);
        producer = cluster.producer(Map.of());
        consumer = cluster.groupConsumer(cluster.webhookGroup(endpoint.name()));
        consumer.subscribe(
                List.of(cluster.name(Topic.DECISIONS), cluster.name(Topic.UNDELIVERED)),
                new ConsumerRebalanceListener() {
                    @Override
                    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
                        // Whoever gets these partitions must not overtake a request that is still on its way.
                        backlog.lanes()
                                .forEach(lane ->
                                        Optional.ofNullable(lane.attempt).ifPresent(CompletableFuture::join));
                        backlog.clear();
                        sentAhead.clear();
                    }

                    @Override
                    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
                        lastTrouble = System.currentTimeMillis();
                        givenUp.clear();
                        DeadLetter.list(cluster).stream()
                                .filter(letter -> letter.endpoint().equals(endpoint.name()))
                                .forEach(letter -> givenUp.add(letter.order()));
                    }
                });
        thread = new Background("webhook " + endpoint, this::step, this::finish);
    }

    private void step() {
        if (backlog.size() >= MOST_BACKLOG) {
            consumer.pause(consumer.assignment());
        } else {
            consumer.resume(consumer.assignment());
        }
        consumer.poll(Duration.ofMillis(backlog.lanes().stream().anyMatch(lane -> lane.attempt != null) ? 2 : 25))
                .forEach(this::add);
        long now = System.currentTimeMillis();
        if (now - checked >= CHECK_EVERY) {
            check(now);
        }
        if (askedEnds.entrySet().stream().allMatch(end -> index.hasReached(end.getKey(), end.getValue()))) {
            ends = askedEnds;
            endsAt = askedAt;
        }
        int sending = (int) backlog.lanes().stream()
                .filter(lane -> lane.attempt != null && !conclude(lane, now))
                .count();
        for (Backlog.Lane lane : backlog.lanes()) {
            if (!held && sending < AT_ONCE && lane.attempt == null && now >= Math.max(notBefore, lane.notBefore)) {
                sending += start(lane, now) ? 1 : 0;
            }
        }
    }

    private void check(long now) {
        held = holds.isHeld(endpoint.name());
        lastTrouble = held ? now : lastTrouble;
        if (ends.equals(askedEnds) && backlog.size() > 0) {
            askedEnds = consumer.endOffsets(consumer.assignment().stream()
                    .filter(partition ->
                            partition.topic().equals(topics.cluster().name(Topic.DECISIONS)))
                    .toList());
            askedAt = now;
        }
        lag.set(backlog.size()
                + consumer.assignment().stream()
                        .mapToLong(partition -> consumer.currentLag(partition).orElse(0))
                        .sum());
        commit();
        checked = now;
    }

    private void commit() {
        Map<TopicPartition, OffsetAndMetadata> safe = backlog.safeOffsets();
        if (!safe.equals(committed) && !safe.isEmpty()) {
            consumer.commitSync(safe, Duration.ofSeconds(5));
            committed = safe;
        }
    }

    private void add(ConsumerRecord<byte[], byte[]> record) {
        TopicPartition partition = new TopicPartition(record.topic(), record.partition());
        addIfOurs(partition, record);
        // Only now, since reading a record may be cut short while a schema registry is away.
        backlog.read(partition, record.offset());
    }

    private void addIfOurs(TopicPartition partition, ConsumerRecord<byte[], byte[]> record) {
        if (record.topic().equals(topics.cluster().name(Topic.UNDELIVERED))) {
            DeadLetter letter = DeadLetter.read(record.value());
            if (letter != null && letter.redeliver() && endpoint.name().equals(letter.endpoint())) {
                backlog.add(letter.order(), new Backlog.Entry(partition, record.offset(), record.timestamp(), null));
            }
            return;
        }
        try {
            Decision decision = wire.decode(requireNonNullElse(record.value(), new byte[0]), Decision.class);
            backlog.add(
                    decision.snapshot().order(),
                    new Backlog.Entry(partition, record.offset(), record.timestamp(), decision));
        } catch (IOException e) {
            LoggerFactory.getLogger(Delivery.class)
                    .warn("{}@{} was not written by Hasten, and is not delivered.", partition, record.offset());
        }
    }

    /** Sends a lane's first entry, or settles it, or leaves it until the index has caught up. Says whether it sent. */
    private boolean start(Backlog.Lane lane, long now) {
        Backlog.Entry entry = lane.entries.element();
        Decision own = entry.decision();
        boolean owed = own == null || givenUp.contains(lane.order);
        boolean late = owed || entry.time() <= lastTrouble || now - entry.time() > LATE_AFTER;
        Long ahead = own == null ? null : sentAhead.remove(lane.order);
        if (ahead != null && entry.offset() <= ahead) {
            if (entry.offset() < ahead) {
                sentAhead.put(lane.order, ahead);
            }
            backlog.settle(lane);
            return false;
        }
        boolean indexed = own == null || index.hasReached(entry.partition(), entry.offset() + 1);
        if (!indexed || (late && now - endsAt > FRESH)) {
            return false;
        }
        Index.Placed placed = own != null && !late
                ? new Index.Placed(own, entry.offset())
                : index.decisionBefore(lane.order, Long.MAX_VALUE)
                        .map(newest -> new Index.Placed(newest.decision().restated(), newest.offset()))
                        .orElse(null);
        Decision before = own == null
                ? null
                : index.decisionBefore(lane.order, entry.offset())
                        .map(Index.Placed::decision)
                        .orElse(null);
        lane.sending = placed;
        // A late entry may have been sent already, so whatever ends it must be sent too.
        if (placed == null
                || !(owed
                        || endpoint.wants(placed.decision(), before)
                        || (late && own != null && endpoint.wants(own, before)))) {
            backlog.settle(lane);
            return false;
        }
        lane.attempt = courier.send(placed.decision());
        return true;
    }

    /** Acts on an attempt's outcome, if it has one yet. */
    private boolean conclude(Backlog.Lane lane, long now) {
        Courier.Outcome outcome = requireNonNull(lane.attempt).getNow(null);
        if (outcome == null) {
            return false;
        }
        Backlog.Entry entry = lane.entries.element();
        Index.Placed sent = requireNonNull(lane.sending);
        String trouble = outcome.trouble();
        if (trouble != null) {
            lastTrouble = now;
            notBefore = Math.max(notBefore, now + outcome.retryAfter().toMillis());
        }
        if (trouble != null && lane.failures + 1 < endpoint.tries()) {
            lane.notBefore =
                    now + Math.min(LONGEST_PAUSE, endpoint.firstPause().toMillis() << Math.min(lane.failures++, 20));
            counter.apply("failed").increment();
        } else {
            if (givenUp.remove(lane.order) || trouble != null || entry.decision() == null) {
                DeadLetter letter = trouble == null
                        ? null
                        : new DeadLetter(endpoint.name(), lane.order, trouble, sent.decision(), false);
                topics.cluster().await(producer.send(DeadLetter.record(topics, endpoint.name(), lane.order, letter)));
            }
            if (entry.decision() == null || sent.offset() > entry.offset()) {
                sentAhead.put(lane.order, sent.offset());
            }
            if (trouble != null) {
                givenUp.add(lane.order);
                LoggerFactory.getLogger(Delivery.class)
                        .warn(
                                "The webhook {} gave up on a decision: {}. `hasten webhook undelivered {}` lists it.",
                                endpoint,
                                trouble,
                                endpoint);
            }
            counter.apply(trouble == null ? "delivered" : "dead").increment();
            backlog.settle(lane);
        }
        lane.attempt = null;
        return true;
    }

    private void finish() {
        try (consumer;
                producer) {
            commit();
        } catch (KafkaException e) {
            LoggerFactory.getLogger(Delivery.class)
                    .warn(
                            "The webhook {} could not note its position, so some decisions will be sent again.",
                            endpoint);
        }
    }

    @Override
    public void close() {
        thread.close();
    }
}
