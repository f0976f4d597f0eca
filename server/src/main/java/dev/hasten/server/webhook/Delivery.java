package dev.hasten.server.webhook;

import static java.util.Objects.requireNonNull;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.ClusterException;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.RepeatingThread;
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
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Delivers one webhook's decisions: at least once, in sequence for each order, and several orders at a time.
 *
 * <p>A decision is <i>stale</i> if it was made before the last failure, hold or restart, or over 30 seconds ago. In
 * place of a stale decision the receiver gets the order's newest one, with the whole plan as its commands. The
 * decisions in between are skipped, so a command that has been overtaken is never sent.
 */
public final class Delivery implements AutoCloseable {
    private static final int MOST_AT_ONCE = 8;
    private static final long STALE_AFTER_MILLIS = 30_000;
    private static final long LONGEST_PAUSE_MILLIS = 600_000;
    private static final long CHECK_EVERY_MILLIS = 250;
    private static final int MOST_DOUBLINGS = 20;
    private static final Duration BUSY_POLL = Duration.ofMillis(2);
    private static final Duration IDLE_POLL = Duration.ofMillis(25);

    /** The index is only asked for an order's newest decision if it was up to date this recently. */
    private static final long INDEX_FRESH_MILLIS = 1000;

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
    private final RepeatingThread thread;

    /** The offset of each order's decision that was sent in place of older ones that are still in the backlog. */
    private final Map<String, Long> sentAhead = new HashMap<>();

    /** The orders for which a decision was given up, so that the receiver lacks some of their commands. */
    private final Set<String> givenUp = new HashSet<>();

    /** Where the decisions topic ended at {@code endsAskedAt}. */
    private Map<TopicPartition, Long> askedEnds = Map.of();

    /** The last such ends that the index has reached. The index has all that was decided by {@code indexCurrentAt}. */
    private Map<TopicPartition, Long> indexedEnds = Map.of();

    private long endsAskedAt;
    private long indexCurrentAt;
    private long checkedAt;

    /** The time of the last failure, hold or restart. */
    private long lastTrouble;

    /** Nothing is sent before this time, which the receiver asked for with {@code Retry-After}. */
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
        thread = new RepeatingThread("webhook " + endpoint, this::step, this::finish);
        Stall.gauge("webhook " + endpoint.name(), thread::stalledFor, metrics);
    }

    /** Completes exceptionally if delivery cannot go on. */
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
            inbox.read(attemptsUnderWay() > 0 ? BUSY_POLL : IDLE_POLL);
        } catch (LostDecisions.Refusal e) {
            failed.completeExceptionally(new ClusterException(String.valueOf(e.getMessage())));
            thread.stop();
            return;
        }
        long now = System.currentTimeMillis();
        if (now - checkedAt >= CHECK_EVERY_MILLIS) {
            checkHoldAndPosition(now);
        }
        noteIfIndexIsCurrent();
        backlog.queues().forEach(queue -> concludeIfAnswered(queue, now));
        startAttempts(now);
    }

    private long attemptsUnderWay() {
        return backlog.queues().stream().filter(queue -> queue.attempt != null).count();
    }

    private void checkHoldAndPosition(long now) {
        held = holds.isHeld(endpoint.name());
        if (held) {
            lastTrouble = now;
        }
        if (indexedEnds.equals(askedEnds) && backlog.size() > 0) {
            askedEnds = inbox.decisionEnds();
            endsAskedAt = now;
        }
        lag.set(backlog.size() + inbox.unread());
        inbox.commit();
        checkedAt = now;
    }

    private void noteIfIndexIsCurrent() {
        if (askedEnds.entrySet().stream().allMatch(end -> index.hasReached(end.getKey(), end.getValue()))) {
            indexedEnds = askedEnds;
            indexCurrentAt = endsAskedAt;
        }
    }

    private void startAttempts(long now) {
        if (held || now < notBefore) {
            return;
        }
        long underWay = attemptsUnderWay();
        for (Backlog.OrderQueue queue : backlog.queues()) {
            boolean mayStart = underWay < MOST_AT_ONCE && queue.attempt == null && now >= queue.notBefore;
            if (mayStart && start(queue, now)) {
                underWay++;
            }
        }
    }

    /**
     * Sends a queue's first entry, and returns true. It returns false if the entry is skipped, or must wait for the
     * index to catch up.
     */
    private boolean start(Backlog.OrderQueue queue, long now) {
        Backlog.Entry entry = queue.entries.element();
        boolean owesWholePlan = entry.isRedelivery() || givenUp.contains(queue.order);
        boolean stale = owesWholePlan || entry.time() <= lastTrouble || now - entry.time() > STALE_AFTER_MILLIS;
        if (wasOvertaken(queue.order, entry)) {
            backlog.settle(queue);
            return false;
        }
        boolean indexed = entry.isRedelivery() || index.hasReached(entry.partition(), entry.offset() + 1);
        if (!indexed || (stale && now - indexCurrentAt > INDEX_FRESH_MILLIS)) {
            return false;
        }
        Backlog.Sending sending =
                stale ? newest(queue.order, entry) : new Backlog.Sending(Message.of(entry.decision()), entry.offset());
        if (!owesWholePlan && !isWanted(queue.order, entry, sending.message().decision(), stale)) {
            backlog.settle(queue);
            return false;
        }
        queue.sending = sending;
        queue.attempt = client.send(sending.message());
        return true;
    }

    /** Whether this decision, or a newer one, has already been sent in place of an older one. */
    private boolean wasOvertaken(String order, Backlog.Entry entry) {
        Long ahead = entry.isRedelivery() ? null : sentAhead.get(order);
        if (ahead != null && entry.offset() >= ahead) {
            sentAhead.remove(order);
        }
        return ahead != null && entry.offset() <= ahead;
    }

    /**
     * The order's current plan, from the index. If Kafka deleted the newest decision before the index read it, the plan
     * comes from the entry instead.
     */
    private Backlog.Sending newest(String order, Backlog.Entry entry) {
        Snapshot own = entry.decision().snapshot();
        return index.decisionBefore(order, Long.MAX_VALUE)
                .filter(found ->
                        !entry.isRedelivery() || !isOlder(found.decision().snapshot(), own))
                .map(found -> new Backlog.Sending(Message.restating(found.decision()), found.offset()))
                .orElseGet(() -> new Backlog.Sending(Message.restating(own), -1));
    }

    private static boolean isOlder(Snapshot decision, Snapshot other) {
        Comparator<Snapshot> age = Comparator.comparing(Snapshot::time).thenComparingLong(Snapshot::sequence);
        return !decision.id().equals(other.id()) && age.compare(decision, other) < 0;
    }

    private boolean isWanted(String order, Backlog.Entry entry, Decision sending, boolean stale) {
        Decision before = index.decisionBefore(order, entry.offset())
                .map(Index.Placed::decision)
                .orElse(null);
        // The receiver may have had a stale entry before a restart, so it must also get the decision that replaces it.
        return endpoint.wants(sending, before) || (stale && endpoint.wants(entry.decision(), before));
    }

    /** Acts on the outcome of a queue's attempt, if it has an attempt that has ended. */
    private void concludeIfAnswered(Backlog.OrderQueue queue, long now) {
        WebhookClient.Outcome outcome = queue.attempt == null ? null : queue.attempt.getNow(null);
        if (outcome == null) {
            return;
        }
        String trouble = outcome.trouble();
        if (trouble == null) {
            noteDelivered(queue);
        } else {
            lastTrouble = now;
            notBefore = Math.max(notBefore, now + outcome.retryAfter().toMillis());
            if (queue.failures + 1 < endpoint.tries()) {
                tryAgainLater(queue, now);
            } else {
                giveUp(queue, trouble);
            }
        }
        queue.attempt = null;
    }

    private void noteDelivered(Backlog.OrderQueue queue) {
        if (givenUp.remove(queue.order) || queue.entries.element().isRedelivery()) {
            writeDeadLetter(queue.order, null);
        }
        settleSent(queue, "delivered");
    }

    private void tryAgainLater(Backlog.OrderQueue queue, long now) {
        long pause = endpoint.firstPause().toMillis() << Math.min(queue.failures, MOST_DOUBLINGS);
        queue.notBefore = now + Math.min(LONGEST_PAUSE_MILLIS, pause);
        queue.failures++;
        counter.apply("failed").increment();
    }

    private void giveUp(Backlog.OrderQueue queue, String trouble) {
        Decision decision = requireNonNull(queue.sending).message().decision();
        writeDeadLetter(queue.order, new DeadLetter(endpoint.name(), queue.order, trouble, decision, false));
        givenUp.add(queue.order);
        LoggerFactory.getLogger(Delivery.class)
                .warn(
                        "The webhook {} gave up on a decision: {}. `hasten webhook undelivered {}` lists it.",
                        endpoint,
                        trouble,
                        endpoint);
        settleSent(queue, "dead");
    }

    /** Stores an order's dead letter, or removes it if {@code letter} is null. */
    private void writeDeadLetter(String order, @Nullable DeadLetter letter) {
        topics.cluster().await(producer.send(DeadLetter.record(topics, endpoint.name(), order, letter)));
    }

    private void settleSent(Backlog.OrderQueue queue, String result) {
        Backlog.Entry entry = queue.entries.element();
        long sentOffset = requireNonNull(queue.sending).offset();
        if (entry.isRedelivery() || sentOffset > entry.offset()) {
            sentAhead.put(queue.order, sentOffset);
        }
        counter.apply(result).increment();
        backlog.settle(queue);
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
