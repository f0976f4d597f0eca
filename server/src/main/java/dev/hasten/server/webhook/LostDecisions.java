package dev.hasten.server.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.Gap;
import dev.hasten.controller.kafka.Offsets;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** What an endpoint does when Kafka has deleted decisions that it never read: stop, or send those orders' plans. */
record LostDecisions(Topics topics, Endpoint endpoint, StreamOptions options) {
    /**
     * For each position whose records Kafka has deleted, returns the offset from which to go on.
     *
     * @throws Refusal if decisions were lost, and {@code --skip-lost} was not given
     */
    Map<TopicPartition, Long> resume(Map<TopicPartition, Long> positions) {
        Cluster cluster = topics.cluster();
        List<Gap> gaps;
        Map<TopicPartition, Long> ends;
        try (Admin admin = cluster.admin()) {
            Offsets offsets = new Offsets(cluster, admin);
            gaps = Gap.find(offsets, positions);
            ends = offsets.ends(positions.keySet());
        }
        List<Gap> losses = gaps.stream().filter(gap -> !isLastMarker(gap, ends)).toList();
        if (!losses.isEmpty()) {
            String loss = Gap.describe(losses, "the webhook " + endpoint);
            if (!options.skipLost()) {
                throw new Refusal(loss + " Its receiver may lack commands, so Hasten has stopped. To go on, start it"
                        + " once with --skip-lost, which sends the current plans of the orders concerned."
                        + " A longer --retention prevents this.");
            }
            options.warnings().accept(loss + " It gets the current plans of the orders concerned instead.");
            requestPlans(losses.stream().map(gap -> gap.partition().partition()).collect(Collectors.toSet()));
        }
        return gaps.stream().collect(Collectors.toMap(Gap::partition, Gap::resume));
    }

    /** Whether a gap holds only a partition's last offset. That is the marker of a transaction, and no decision. */
    private static boolean isLastMarker(Gap gap, Map<TopicPartition, Long> ends) {
        return gap.resume() == gap.position() + 1 && gap.resume() == requireNonNull(ends.get(gap.partition()));
    }

    /**
     * Asks for the current plan of every order on some partitions to be sent, as the status topic has it. Orders with a
     * decision after the gap are included, since that decision may not pass the webhook's filters.
     */
    private void requestPlans(Set<Integer> partitions) {
        Map<String, DeadLetter> requests = new HashMap<>();
        try (TopicReader statuses = new TopicReader(topics.cluster(), Topic.STATUS)) {
            statuses.catchUp(record -> {
                if (partitions.contains(record.partition())) {
                    requests.compute(orderOf(record), (order, older) -> request(order, record.value()));
                }
            });
        }
        DeadLetter.redeliver(topics, List.copyOf(requests.values()));
    }

    private static String orderOf(ConsumerRecord<byte[], byte[]> record) {
        return new String(requireNonNullElse(record.key(), new byte[0]), UTF_8);
    }

    private @Nullable DeadLetter request(String order, byte @Nullable [] status) {
        try {
            Snapshot latest = options.wire()
                    .decode(requireNonNullElse(status, new byte[0]), Status.class)
                    .snapshot();
            return endpoint.covers(latest)
                    ? new DeadLetter(endpoint.name(), order, "deleted unread", new Decision(latest, List.of()), true)
                    : null;
        } catch (IOException e) {
            return null;
        }
    }

    /** Thrown to stop the controller when decisions were lost. */
    static final class Refusal extends RuntimeException {
        Refusal(String message) {
            super(message);
        }
    }
}
