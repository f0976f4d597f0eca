package dev.hasten.controller.stream;

import dev.hasten.controller.metrics.Meters;
import dev.hasten.controller.stream.internal.OrderProcessor;
import dev.hasten.controller.stream.internal.Wiring;
import dev.hasten.schemas.SchemaRegistry;
import dev.hasten.schemas.Wire;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The live controller: one Kafka Streams processor with a persistent store, exactly once. */
public final class Controller implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Controller.class);
    private static final Duration CLOSING = Duration.ofSeconds(30);

    private final KafkaStreams streams;
    private final PolicyShelf shelf;
    private final Wire wire;
    private final CompletableFuture<Boolean> running = new CompletableFuture<>();
    private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();

    /** Starts it. Controllers with the same topics share the partitions between them. */
    public Controller(Topics topics, PolicyShelf shelf, StreamOptions options, MeterRegistry registry) {
        this.shelf = shelf;
        wire = options.wire();
        Topology topology = OrderProcessor.topology(new Wiring(topics, shelf, options, new Meters(registry)));
        streams = new KafkaStreams(topology, new StreamsConfig(config(topics, options)));
        streams.setUncaughtExceptionHandler(this::onFailure);
        streams.setStateListener((state, before) -> {
            if (state == KafkaStreams.State.RUNNING) {
                running.complete(true);
            } else if (state.hasCompletedShutdown()) {
                running.complete(false);
                stopped.complete(true);
            }
        });
        Gauge.builder("hasten.consumer.lag", this::lag)
                .description("Records of the events topic that this instance has yet to read")
                .register(registry);
        streams.start();
    }

    private double lag() {
        return streams.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("records-lag")
                        && !metric.metricName().tags().getOrDefault("topic", "").endsWith("changelog"))
                .mapToDouble(metric ->
                        metric.metricValue() instanceof Double records && Double.isFinite(records) ? records : 0)
                .sum();
    }

    /** The settings of its Kafka Streams application. */
    public static Map<String, Object> config(Topics topics, StreamOptions options) {
        Map<String, Object> defaults = new HashMap<>();
        // A record takes up to about 0.2 s, under an approximate policy, so one poll's records fit in a transaction.
        defaults.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 60_000);
        defaults.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 250);
        defaults.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
        defaults.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1000);
        defaults.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Cluster.MAX_RECORD);
        defaults.put(ProducerConfig.BATCH_SIZE_CONFIG, 1 << 18);
        defaults.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        defaults.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 100);
        defaults.put(StreamsConfig.POLL_MS_CONFIG, 25);
        defaults.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 64 << 20);
        defaults.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, topics.replicas());
        return topics.cluster()
                .config(
                        defaults,
                        Map.of(
                                StreamsConfig.APPLICATION_ID_CONFIG,
                                        topics.cluster().group(),
                                StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2,
                                StreamsConfig.NUM_STREAM_THREADS_CONFIG, options.threads(),
                                // State from another cluster's topics must never be taken for these.
                                StreamsConfig.STATE_DIR_CONFIG,
                                        options.stateFolder()
                                                .resolve(topics.identity())
                                                .toString()));
    }

    /** An outage of Kafka is waited out. Anything else would only fail again, so the controller stops and says why. */
    private StreamThreadExceptionResponse onFailure(Throwable failure) {
        Throwable cause = Cluster.rootCause(failure);
        if (cause instanceof RetriableException) {
            LOG.warn("Kafka is away ({}). Trying again.", cause.getMessage());
            return StreamThreadExceptionResponse.REPLACE_THREAD;
        }
        if (!(cause instanceof CancellationException)) {
            ClusterException fault = new ClusterException("The controller stopped: " + cause.getMessage(), failure);
            running.completeExceptionally(fault);
            stopped.completeExceptionally(fault);
        }
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    /** Completes once it processes events: with false if it was closed first, and exceptionally if it failed. */
    public CompletableFuture<Boolean> running() {
        return running;
    }

    /** Completes once it is closed, and exceptionally if it fails. */
    public CompletableFuture<Boolean> stopped() {
        return stopped;
    }

    /** Whether it is processing events now, rather than starting, rebalancing or stopped. */
    public boolean isReady() {
        return streams.state() == KafkaStreams.State.RUNNING;
    }

    /** Commits what is done, and hands its partitions to the other controllers. */
    @Override
    public void close() {
        shelf.close();
        Optional.ofNullable(wire.registry()).ifPresent(SchemaRegistry::close);
        streams.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
                .withTimeout(CLOSING));
    }
}
