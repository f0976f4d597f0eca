package dev.hasten.server.notify;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.ReadPositions;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.schemas.Json;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * How far a channel has got. It is kept on the policies topic under {@code channel/NAME}, so that neither a restart nor
 * another instance tells people again, or gets round the cap.
 *
 * @param topics {@link Topics#identity}, so that the state is ignored if the topics are deleted and made anew
 * @param offsets for each partition of the decisions topic, the first offset that has not been dealt with
 * @param sent when the messages of the last hour went out, in epoch milliseconds
 * @param held how many notices the cap has held back since the last message
 * @param digested the day of the last digest, as an epoch day
 */
record ChannelState(String topics, Map<Integer, Long> offsets, List<Long> sent, int held, long digested) {
    private static final String PREFIX = "channel/";
    private static final long HOUR = Duration.ofHours(1).toMillis();

    /** The state of a new channel, which hears only of what is decided from now on. */
    static ChannelState startingAt(Topics topics, Map<TopicPartition, Long> ends) {
        Map<Integer, Long> offsets = new TreeMap<>();
        ends.forEach((partition, end) -> offsets.put(partition.partition(), end));
        return new ChannelState(topics.identity(), offsets, List.of(), 0, 0);
    }

    /** Reads a channel's state, if it has one for these topics. */
    static Optional<ChannelState> read(Topics topics, String channel) {
        return parse(ReadPositions.read(topics.cluster(), PREFIX).get(channel))
                .filter(state -> topics.identity().equals(state.topics));
    }

    private static Optional<ChannelState> parse(byte @Nullable [] value) {
        try {
            return Optional.of(Json.read(requireNonNullElse(value, new byte[0]), ChannelState.class));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    ProducerRecord<byte[], byte[]> record(Cluster cluster, String channel) {
        return ReadPositions.record(cluster, PREFIX + channel, Json.bytes(this));
    }

    /** Whether the cap lets another message go out. */
    boolean hasRoom(int mostPerHour, long now) {
        return sent.stream().filter(time -> time > now - HOUR).count() < mostPerHour;
    }

    /** The state once the decision at an offset has been dealt with. */
    ChannelState past(int partition, long offset) {
        Map<Integer, Long> next = new TreeMap<>(offsets);
        next.put(partition, offset + 1);
        return new ChannelState(topics, next, sent, held, digested);
    }

    ChannelState sentAt(long now) {
        List<Long> recent = Stream.concat(sent.stream().filter(time -> time > now - HOUR), Stream.of(now))
                .toList();
        return new ChannelState(topics, offsets, recent, held, digested);
    }

    ChannelState holding(int count) {
        return new ChannelState(topics, offsets, sent, count, digested);
    }

    ChannelState digestedOn(LocalDate day) {
        return new ChannelState(topics, offsets, sent, held, day.toEpochDay());
    }
}
