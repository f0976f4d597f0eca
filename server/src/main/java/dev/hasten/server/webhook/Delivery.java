package dev.hasten.server.webhook;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.kafka.Background;
import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.ClusterException;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.Stall;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Snapshot;
import dev.hasten.server.index.Index;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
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

    private static final long LATE_AFTER = 30_000;
    private static final long LONGEST_PAUSE = 600_000;
    private static final long CHECK_EVERY = 250;

    /** How old the index may be when it is asked for an order's newest decision. */
    private static final long FRESH = 1000;

    private final Endpoint endpoint;
    private final Topics topics;

    private final Index index;
    private final PolicyTopic holds;
    private final WebhookClient client;
    private final Inbox inbox;
    private final CompletableFuture<Boolean> failed = new CompletableFuture<>();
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

    private long checked;
    private long askedAt;
    private long endsAt;
    private long lastTrouble;
    private long notBefore;
    private volatile boolean held;

    /** Starts delivering, in the endpoint's own consumer group. */
    public Delivery(
            Endpoint endpoint,
            Topics topics,
            StreamOptions options,
            Index index,
            PolicyTopic holds,
            MeterRegistry metrics) {
        this.endpoint = endpoint;
        this.topics = topics;

        this.index = index;
        this.holds = holds;
        Cluster cluster = topics.cluster();
        client = new WebhookClient(endpoint, cluster.prefix());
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
        inbox = new Inbox(topics, endpoint, options, backlog, producer, this::startAfresh);
        thread = new Background("webhook " + endpoint, this::step, this::finish);
        Stall.gauge("webhook " + endpoint.name(), thread::stalledFor, metrics);
    }

    /** Completes exceptionally if it cannot go on. */
    public CompletableFuture<Boolean> failed() {
        return failed;
    }

    private void startAfresh() {
        lastTrouble = System.currentTimeMillis();
        sentAhead.clear();
        givenUp.clear();
        DeadLetter.list(topics.cluster()).stream()
                .filter(letter -> letter.endpoint().equals(endpoint.name()))
                .forEach(letter -> givenUp.add(letter.order()));
    }

    private void step() {
        try {
            inbox.read(Duration.ofMillis(backlog.lanes().stream().anyMatch(lane -> lane.attempt != null) ? 2 : 25));
        } catch (LostDecisions.Refusal e) {
            failed.completeExceptionally(new ClusterException(String.valueOf(e.getMessage())));
            thread.stop();
            return;
        }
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
            askedEnds = inbox.decisionEnds();
            askedAt = now;
        }
        lag.set(backlog.size() + inbox.unread());
        inbox.commit();
        checked = now;
    }

    /** Sends a lane's first entry, or settles it, or leaves it until the index has caught up. Says whether it sent. */
    private boolean start(Backlog.Lane lane, long now) {
        Backlog.Entry entry = lane.entries.element();
        boolean owed = entry.request() || givenUp.contains(lane.order);
        boolean late = owed || entry.time() <= lastTrouble || now - entry.time() > LATE_AFTER;
        if (wasOvertaken(lane.order, entry)) {
            backlog.settle(lane);
            return false;
        }
        boolean indexed = entry.request() || index.hasReached(entry.partition(), entry.offset() + 1);
        if (!indexed || (late && now - endsAt > FRESH)) {
            return false;
        }
        Backlog.Sending sending =
                late ? newest(lane.order, entry) : new Backlog.Sending(Message.of(entry.decision()), entry.offset());
        if (!owed && !isWanted(lane.order, entry, sending.message().decision(), late)) {
            backlog.settle(lane);
            return false;
        }
        lane.sending = sending;
        lane.attempt = client.send(sending.message());
        return true;
    }

    /** Whether this decision, or a newer one, has been sent ahead of the log. */
    private boolean wasOvertaken(String order, Backlog.Entry entry) {
        Long ahead = entry.request() ? null : sentAhead.get(order);
        if (ahead != null && entry.offset() >= ahead) {
            sentAhead.remove(order);
        }
        return ahead != null && entry.offset() <= ahead;
    }

    /** The order's current plan. The index lacks decisions that were deleted before it read them. */
    private Backlog.Sending newest(String order, Backlog.Entry entry) {
        Snapshot own = entry.decision().snapshot();
        return index.decisionBefore(order, Long.MAX_VALUE)
                .filter(found -> !entry.request() || !isOlder(found.decision().snapshot(), own))
                .map(found -> new Backlog.Sending(Message.restating(found.decision()), found.offset()))
                .orElseGet(() -> new Backlog.Sending(Message.restating(own), -1));
    }

    private static boolean isOlder(Snapshot decision, Snapshot other) {
        Comparator<Snapshot> age = Comparator.comparing(Snapshot::time).thenComparingLong(Snapshot::sequence);
        return !decision.id().equals(other.id()) && age.compare(decision, other) < 0;
    }

    private boolean isWanted(String order, Backlog.Entry entry, Decision sending, boolean late) {
        Decision before = index.decisionBefore(order, entry.offset())
                .map(Index.Placed::decision)
                .orElse(null);
        // A late entry may have been sent already, so whatever ends it must be sent too.
        return endpoint.wants(sending, before) || (late && endpoint.wants(entry.decision(), before));
    }

    /** Acts on an attempt's outcome, if it has one yet. */
    private boolean conclude(Backlog.Lane lane, long now) {
        WebhookClient.Outcome outcome = requireNonNull(lane.attempt).getNow(null);
        if (outcome == null) {
            return false;
        }
        Backlog.Entry entry = lane.entries.element();
        Backlog.Sending sent = requireNonNull(lane.sending);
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
            if (givenUp.remove(lane.order) || trouble != null || entry.request()) {
                DeadLetter letter = trouble == null
                        ? null
                        : new DeadLetter(
                                endpoint.name(),
                                lane.order,
                                trouble,
                                sent.message().decision(),
                                false);
                topics.cluster().await(producer.send(DeadLetter.record(topics, endpoint.name(), lane.order, letter)));
            }
            if (entry.request() || sent.offset() > entry.offset()) {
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
        try (producer) {
            inbox.close();
        } catch (KafkaException | ClusterException e) {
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
