package dev.hasten.server.notify;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.ClusterException;
import dev.hasten.controller.kafka.RepeatingThread;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Wire;
import dev.hasten.server.index.Index;
import dev.hasten.server.tower.Tower;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Follows the decisions for one channel, on one instance at a time. A notice goes out at least once: twice only if an
 * instance fails between sending it and noting that.
 */
public final class Notifier implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final long SAVE_EVERY_MILLIS = 10_000;

    private final Channel channel;
    private final Topics topics;
    private final Wire wire;
    private final Index index;
    private final Tower tower;
    private final Notices notices;
    private final Outbox outbox;
    private final Leadership leadership;
    private final KafkaConsumer<byte[], byte[]> decisions;
    private final Producer<byte[], byte[]> producer;
    private final Queue<ConsumerRecord<byte[], byte[]>> unread = new ArrayDeque<>();
    private final RepeatingThread thread;

    /** Null unless this instance serves the channel. */
    private @Nullable ChannelState state;

    private @Nullable ChannelState saved;
    private long savedAt;

    /** Starts following the decisions on a thread of its own. */
    public Notifier(
            Channel channel, Topics topics, StreamOptions options, Index index, Tower tower, MeterRegistry metrics) {
        this.channel = channel;
        this.topics = topics;
        this.index = index;
        this.tower = tower;
        wire = options.wire();
        notices = new Notices(channel, index, tower);
        outbox = new Outbox(channel, metrics);
        Cluster cluster = topics.cluster();
        producer = cluster.producer(Map.of(ProducerConfig.MAX_BLOCK_MS_CONFIG, SAVE_EVERY_MILLIS));
        decisions = cluster.consumer();
        decisions.assign(topics.partitionsOf(Topic.DECISIONS));
        // A new channel's position is saved before this controller starts, so that the channel misses no decision.
        if (ChannelState.read(topics, channel.name()).isEmpty()) {
            save(newChannelState());
        }
        leadership = new Leadership(cluster, cluster.prefix() + ".channel." + channel.name(), () -> state = null);
        thread = new RepeatingThread("channel " + channel.name(), this::step, this::finish);
    }

    private void step() {
        if (!leadership.isOurs(POLL)) {
            return;
        }
        if (state == null) {
            takeOver();
        }
        long now = System.currentTimeMillis();
        int heldBefore = state().held();
        if (outbox.isReady(now) && index.trouble().isEmpty() && !sendSummaries(now)) {
            follow(now);
        }
        // A notice that was held back is saved at once. Otherwise an instance that takes over might send it after all.
        if (state().held() != heldBefore || (!state().equals(saved) && now - savedAt > SAVE_EVERY_MILLIS)) {
            save(state());
        }
    }

    private ChannelState state() {
        return requireNonNull(state);
    }

    private ChannelState newChannelState() {
        return ChannelState.startingAt(topics, decisions.endOffsets(decisions.assignment()));
    }

    private void takeOver() {
        ChannelState found = ChannelState.read(topics, channel.name()).orElseGet(this::newChannelState);
        unread.clear();
        decisions
                .assignment()
                .forEach(partition ->
                        decisions.seek(partition, found.offsets().getOrDefault(partition.partition(), 0L)));
        state = found;
        saved = found;
    }

    /** Attempts the digest, or the count of notices that were held back. Returns whether either was due. */
    private boolean sendSummaries(long now) {
        ZonedDateTime local = Instant.ofEpochMilli(now).atZone(channel.zone());
        LocalTime digest = channel.digest();
        if (digest != null
                && !local.toLocalTime().isBefore(digest)
                && state().digested() < local.toLocalDate().toEpochDay()) {
            send(notices.digest(), state().digestedOn(local.toLocalDate()));
            return true;
        }
        if (state().held() > 0 && state().hasRoom(channel.mostPerHour(), now)) {
            send(notices.heldBack(state().held()), state().holding(0).sentAt(now));
            return true;
        }
        return false;
    }

    /** Works through the decisions, and stops after one attempt to send, or at a decision that the index lacks. */
    private void follow(long now) {
        if (unread.isEmpty()) {
            decisions.poll(Duration.ZERO).forEach(unread::add);
        }
        for (ConsumerRecord<byte[], byte[]> next = unread.peek(); next != null; next = unread.peek()) {
            if (!index.hasReached(new TopicPartition(next.topic(), next.partition()), next.offset() + 1)) {
                return;
            }
            ChannelState past = state().past(next.partition(), next.offset());
            Notice notice = noticeOf(next).orElse(null);
            if (notice != null && past.hasRoom(channel.mostPerHour(), now)) {
                if (send(notice, past.sentAt(now))) {
                    unread.remove();
                }
                return;
            }
            if (notice != null) {
                outbox.held();
            }
            state = notice == null ? past : past.holding(past.held() + 1);
            unread.remove();
        }
    }

    private Optional<Notice> noticeOf(ConsumerRecord<byte[], byte[]> record) {
        try {
            Decision decision = wire.decode(requireNonNullElse(record.value(), new byte[0]), Decision.class);
            return Optional.ofNullable(notices.occasion(decision.snapshot(), record.offset()))
                    .flatMap(occasion ->
                            tower.modelOf(decision.snapshot()).map(model -> notices.of(occasion, decision, model)));
        } catch (IOException e) {
            // The index reads the same record, and logs a warning for it.
            return Optional.empty();
        }
    }

    /** Attempts a notice. If it is sent or given up, saves {@code after} as the state and returns true. */
    private boolean send(Notice notice, ChannelState after) {
        boolean done = outbox.attempt(notice);
        if (done) {
            state = after;
            save(after);
        }
        return done;
    }

    /** A failure is only logged, since the next save writes the whole state again. */
    private void save(ChannelState next) {
        savedAt = System.currentTimeMillis();
        try {
            topics.cluster().await(producer.send(next.record(topics.cluster(), channel.name())));
            saved = next;
        } catch (KafkaException | ClusterException e) {
            LoggerFactory.getLogger(Notifier.class)
                    .warn("The channel {} could not note its position, so a message may be repeated.", channel.name());
        }
    }

    private void finish() {
        try (leadership;
                decisions;
                producer) {
            ChannelState last = state;
            if (last != null && !last.equals(saved)) {
                save(last);
            }
        }
    }

    @Override
    public void close() {
        thread.close();
    }
}
