package dev.hasten.server.notify;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.kafka.Background;
import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.ClusterException;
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
    private static final long SAVE_EVERY = 10_000;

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
    private final Background thread;

    /** Null unless this instance has the channel. */
    private @Nullable ChannelState state;

    private @Nullable ChannelState saved;
    private long savedAt;

    /** Starts following. */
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
        producer = cluster.producer(Map.of(ProducerConfig.MAX_BLOCK_MS_CONFIG, SAVE_EVERY));
        decisions = cluster.consumer();
        decisions.assign(topics.partitionsOf(Topic.DECISIONS));
        // A new channel's place is fixed before this controller decides anything, so that it misses none of that.
        if (ChannelState.read(topics, channel.name()).isEmpty()) {
            save(ChannelState.startingAt(topics, decisions.endOffsets(decisions.assignment())));
        }
        leadership = new Leadership(cluster, cluster.prefix() + ".channel." + channel.name(), () -> state = null);
        thread = new Background("channel " + channel.name(), this::step, this::finish);
    }

    private void step() {
        if (!leadership.isOurs(POLL)) {
            return;
        }
        if (state == null) {
            takeOver();
        }
        long now = System.currentTimeMillis();
        int held = state().held();
        if (outbox.isReady(now) && index.trouble().isEmpty() && !sendSummaries(now)) {
            follow(now);
        }
        // What was held back is noted at once, or the next instance to have the channel might send it after all.
        if (state().held() != held || (!state().equals(saved) && now - savedAt > SAVE_EVERY)) {
            save(state());
        }
    }

    private ChannelState state() {
        return requireNonNull(state);
    }

    private void takeOver() {
        ChannelState found = ChannelState.read(topics, channel.name())
                .orElseGet(() -> ChannelState.startingAt(topics, decisions.endOffsets(decisions.assignment())));
        unread.clear();
        decisions
                .assignment()
                .forEach(partition ->
                        decisions.seek(partition, found.offsets().getOrDefault(partition.partition(), 0L)));
        state = found;
        saved = found;
    }

    /** Attempts the digest, or the count of what was held back, if one is due. */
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

    /** Deals with decisions until one needs an attempt, or the index has yet to reach the next. */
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
            // The index has warned of it.
            return Optional.empty();
        }
    }

    /** Attempts a notice, and moves on to a state if it is done with. */
    private boolean send(Notice notice, ChannelState after) {
        boolean done = outbox.attempt(notice);
        if (done) {
            state = after;
            save(after);
        }
        return done;
    }

    /** The next save makes up for one that fails. */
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
