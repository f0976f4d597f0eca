package dev.hasten.controller.stream;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.ClusterException;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.kafka.Stall;
import dev.hasten.controller.kafka.Topics;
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
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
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
    private final Topics topics;
    private final ProgressWatch watch;
    private final PolicyCache policyCache;
    private final Wire wire;
    private final CompletableFuture<Boolean> running = new CompletableFuture<>();
    private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();

    /** Starts it. Controllers with the same topics share the partitions between them. */
    public Controller(Topics topics, PolicyCache policyCache, StreamOptions options, MeterRegistry registry) {
        this.policyCache = policyCache;
        wire = options.wire();
        this.topics = topics;
        Map<String, Object> config = config(topics, options);
        try (Admin admin = topics.cluster().admin()) {
            // If every partition has an offset, an automatic reset could only skip records, so it is turned off.
            // Otherwise reading starts at the beginning, and the stored position skips the records that were taken
            // before.
            boolean placed = new StartingPosition(topics, admin).restore(options);
            config.put(
                    StreamsConfig.mainConsumerPrefix(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG),
                    placed ? "none" : "earliest");
        }
        LocalState local = new LocalState(topics, options.stateFolder());
        local.dropIfStale();
        OwnPartitions own = new OwnPartitions();
        Topology topology =
                OrderProcessor.topology(new TaskContext(topics, policyCache, options, new Meters(registry)), own);
        streams = new KafkaStreams(topology, new StreamsConfig(config));
        watch = new ProgressWatch(topics.cluster(), own, this::isRunning, local::markCurrent);
        streams.setUncaughtExceptionHandler(this::onFailure);
        streams.setStateListener((state, before) -> {
            if (state == KafkaStreams.State.RUNNING) {
                watch.started();
                running.complete(true);
            } else if (state.hasCompletedShutdown()) {
                running.complete(false);
                stopped.complete(true);
            }
        });
        Gauge.builder("hasten.consumer.lag", watch::lag)
                .description("Records of the events topic that this instance has yet to process")
                .register(registry);
        Stall.gauge("controller", watch::stalledFor, registry);
        streams.start();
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
        Map<String, Object> fixed = Map.of(
                StreamsConfig.APPLICATION_ID_CONFIG,
                topics.cluster().group(),
                StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
                StreamsConfig.EXACTLY_ONCE_V2,
                StreamsConfig.producerPrefix(ProducerConfig.ACKS_CONFIG),
                "all",
                StreamsConfig.NUM_STREAM_THREADS_CONFIG,
                options.threads(),
                StreamsConfig.STATE_DIR_CONFIG,
                new LocalState(topics, options.stateFolder()).folder().toString());
        return topics.cluster().config("", defaults, fixed);
    }

    /** An outage of Kafka is waited out. Anything else would only fail again, so the controller stops and says why. */
    private StreamThreadExceptionResponse onFailure(Throwable failure) {
        Throwable cause = Cluster.rootCause(failure);
        if (cause instanceof RetriableException) {
            LOG.warn("Kafka is away ({}). Trying again.", cause.getMessage());
            return StreamThreadExceptionResponse.REPLACE_THREAD;
        }
        if (!(cause instanceof CancellationException)) {
            ClusterException fault = cause instanceof InvalidOffsetException
                    ? explainLoss()
                    : new ClusterException("The controller stopped: " + cause.getMessage(), failure);
            running.completeExceptionally(fault);
            stopped.completeExceptionally(fault);
        }
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }

    private ClusterException explainLoss() {
        try (Admin admin = topics.cluster().admin()) {
            return new StartingPosition(topics, admin).explainLoss();
        } catch (ClusterException e) {
            return e;
        }
    }

    /** Completes once it processes events: with false if it was closed first, and exceptionally if it failed. */
    public CompletableFuture<Boolean> running() {
        return running;
    }

    /** Completes once it is closed, and exceptionally if it fails. */
    public CompletableFuture<Boolean> stopped() {
        return stopped;
    }

    private boolean isRunning() {
        return streams.state() == KafkaStreams.State.RUNNING;
    }

    /** Why it is not processing events now, if it is not. */
    public Optional<String> trouble() {
        return isRunning()
                ? Stall.trouble("controller", watch.stalledFor())
                : Optional.of("The controller is starting, sharing out its partitions, or stopping.");
    }

    /** How many records it has yet to process, if it has fallen behind; 0 while it keeps pace. */
    public long backlog() {
        return watch.backlog();
    }

    /** Commits what is done, and hands its partitions to the other controllers. */
    @Override
    public void close() {
        watch.close();
        policyCache.close();
        Optional.ofNullable(wire.registry()).ifPresent(SchemaRegistry::close);
        streams.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
                .withTimeout(CLOSING));
    }
}
