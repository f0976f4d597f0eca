package dev.hasten.controller.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.schemas.Json;
import dev.hasten.solver.Policy;
import dev.hasten.solver.PolicyFile;
import dev.hasten.solver.Timing;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The compacted topic on which policies travel. Under {@code policy/ID/N} lies chunk N of a policy file, with the
 * number of chunks in a header; under {@code model/NAME} lies the model's latest {@link Activation}. A record under
 * {@code hold/NAME} holds back a webhook, and those under {@code position/} say how far webhooks have got.
 */
public final class PolicyTopic implements AutoCloseable {
    private static final int CHUNK = 512 * 1024;
    private static final String CHUNKS = "hasten.chunks";
    private static final String MODEL = "model/";
    private static final String HOLD = "hold/";

    private final Cluster cluster;
    private final TopicReader reader;
    private final Map<String, Activation> active = new TreeMap<>();
    private final Map<String, Chunk> chunks = new HashMap<>();
    private final Set<String> holds = new HashSet<>();
    private long readTo;

    private record Chunk(long offset, int of) {}

    /**
     * Says which policy a model's new orders get.
     *
     * @param fingerprint of the model, by which a changed model file is noticed without solving it
     */
    public record Activation(String model, String policy, String fingerprint) {}

    /** Opens the topic, making it if need be. */
    public PolicyTopic(Cluster cluster) {
        this.cluster = cluster;
        Topics.createPolicies(cluster);
        reader = new TopicReader(cluster, Topic.POLICIES);
    }

    /** The active policy of each model, by name. */
    public synchronized Map<String, Activation> active() {
        catchUp();
        return new TreeMap<>(active);
    }

    /** Whether an operator holds a webhook's delivery. */
    public synchronized boolean isHeld(String endpoint) {
        catchUp();
        return holds.contains(HOLD + endpoint);
    }

    /** Holds a webhook's delivery on every instance, or releases it. */
    public void hold(String endpoint, boolean held) {
        write(List.of(HOLD + endpoint), held ? Json.bytes(true) : null);
    }

    /** Removes every policy that is neither active nor needed, and returns their ids. */
    public synchronized Set<String> prune(Set<String> needed) {
        Set<String> kept = new HashSet<>(needed);
        active().values().forEach(activation -> kept.add(activation.policy()));
        Map<String, List<String>> gone = chunks.keySet().stream()
                .collect(Collectors.groupingBy(key -> key.split("/", 3)[1], TreeMap::new, Collectors.toList()));
        gone.keySet().removeAll(kept);
        write(gone.values().stream().flatMap(List::stream).toList(), null);
        return gone.keySet();
    }

    private void write(List<String> keys, byte @Nullable [] value) {
        try (Producer<byte[], byte[]> producer = cluster.producer(Map.of())) {
            keys.stream()
                    .map(key -> producer.send(
                            new ProducerRecord<>(cluster.name(Topic.POLICIES), 0, key.getBytes(UTF_8), value)))
                    .toList()
                    .forEach(cluster::await);
        }
    }

    /** Writes a policy's chunks unless they are there, and returns once Kafka has them. */
    public synchronized void upload(NamedPolicy policy) {
        catchUp();
        if (!keys(policy.id()).isEmpty()) {
            return;
        }
        byte[] file = PolicyFile.encode(policy.policy());
        int count = (file.length + CHUNK - 1) / CHUNK;
        try (Producer<byte[], byte[]> producer =
                cluster.producer(Map.of(ProducerConfig.COMPRESSION_TYPE_CONFIG, "none"))) {
            List<Future<RecordMetadata>> sent = new ArrayList<>();
            for (int chunk = 0; chunk < count; chunk++) {
                byte[] bytes =
                        Arrays.copyOfRange(file, chunk * CHUNK, (int) Math.min(file.length, (chunk + 1L) * CHUNK));
                Headers headers =
                        new RecordHeaders().add(CHUNKS, String.valueOf(count).getBytes(UTF_8));
                sent.add(producer.send(new ProducerRecord<>(
                        cluster.name(Topic.POLICIES), 0, key(policy.id(), chunk).getBytes(UTF_8), bytes, headers)));
            }
            sent.forEach(cluster::await);
        }
    }

    /** Makes uploaded policies the active ones, on every partition of the events topic in one transaction. */
    public void activate(Topics topics, List<NamedPolicy> policies, boolean migrate) {
        if (policies.isEmpty()) {
            return;
        }
        try (Producer<byte[], byte[]> producer =
                cluster.transactionalProducer(cluster.prefix() + ".publish-" + UUID.randomUUID(), Map.of())) {
            producer.initTransactions();
            producer.beginTransaction();
            List<Future<RecordMetadata>> sent = new ArrayList<>();
            for (NamedPolicy policy : policies) {
                for (int partition = 0; partition < topics.partitions(); partition++) {
                    sent.add(producer.send(ControlRecord.activation(
                                    policy.model(),
                                    policy.id(),
                                    migrate || policy.policy().model().isPooled())
                            .record(cluster.name(Topic.EVENTS), partition)));
                }
                Activation activation = new Activation(
                        policy.model(),
                        policy.id(),
                        PolicyFile.fingerprint(policy.policy().model()));
                sent.add(producer.send(new ProducerRecord<>(
                        cluster.name(Topic.POLICIES),
                        0,
                        (MODEL + policy.model()).getBytes(UTF_8),
                        Json.bytes(activation))));
            }
            producer.commitTransaction();
            sent.forEach(cluster::await);
        }
    }

    /** A policy, if all its chunks are there. */
    public Optional<Policy> download(String id) {
        return file(id).map(PolicyFile::decode);
    }

    /** The timings of the active models. Each is fetched only when the stream reaches it. */
    public Stream<Timing> timings() {
        return active().values().stream()
                .flatMap(activation -> file(activation.policy()).stream())
                .map(PolicyFile::timing);
    }

    private synchronized Optional<byte[]> file(String id) {
        catchUp();
        List<String> keys = keys(id);
        if (keys.isEmpty()) {
            return Optional.empty();
        }
        Map<Long, String> wanted = keys.stream()
                .collect(Collectors.toMap(key -> requireNonNull(chunks.get(key)).offset(), key -> key));
        Map<String, byte[]> found = new HashMap<>();
        reader.seek(0, Collections.min(wanted.keySet()));
        reader.catchUp(
                record -> Optional.ofNullable(wanted.get(record.offset()))
                        .ifPresent(key -> found.put(key, record.value())),
                () -> found.size() == keys.size());
        if (found.size() < keys.size()) {
            return Optional.empty();
        }
        ByteBuffer file = ByteBuffer.allocate(
                found.values().stream().mapToInt(bytes -> bytes.length).sum());
        keys.forEach(key -> file.put(requireNonNull(found.remove(key))));
        return Optional.of(file.array());
    }

    /** The keys of a policy's chunks in order; none unless all are there. */
    private List<String> keys(String id) {
        Chunk first = chunks.get(key(id, 0));
        List<String> keys = IntStream.range(0, first == null ? 0 : first.of())
                .mapToObj(chunk -> key(id, chunk))
                .toList();
        return chunks.keySet().containsAll(keys) ? keys : List.of();
    }

    private static String key(String id, int chunk) {
        return "policy/" + id + "/" + chunk;
    }

    private void catchUp() {
        reader.seek(0, readTo);
        reader.catchUp(record -> {
            readTo = record.offset() + 1;
            try {
                index(record);
            } catch (IOException | NumberFormatException e) {
                LoggerFactory.getLogger(PolicyTopic.class)
                        .warn("{}@{} was not written by Hasten, and is skipped.", record.topic(), record.offset());
            }
        });
    }

    private void index(ConsumerRecord<byte[], byte[]> record) throws IOException {
        String key = record.key() == null ? "" : new String(record.key(), UTF_8);
        Header count = record.headers().lastHeader(CHUNKS);
        if (record.value() == null) {
            chunks.remove(key);
            holds.remove(key);
        } else if (key.startsWith(HOLD)) {
            holds.add(key);
        } else if (key.startsWith(MODEL)) {
            active.put(key.substring(MODEL.length()), Json.read(record.value(), Activation.class));
        } else if (count != null && key.startsWith("policy/")) {
            chunks.put(key, new Chunk(record.offset(), Integer.parseInt(new String(count.value(), UTF_8))));
        }
    }

    @Override
    public synchronized void close() {
        reader.close();
    }
}
