package dev.hasten.benchmarks;

import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.stream.Controller;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Wire;
import dev.hasten.server.index.Index;
import dev.hasten.server.tower.Tower;
import dev.hasten.solver.SolveOptions;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Produced;

/** An embedded broker in a temporary folder, with the controller or a topology that only forwards. */
final class Rig implements AutoCloseable {
    private final Path folder;
    private final EmbeddedBroker broker;
    private final NamedPolicy policy = Kinds.name(
            Models.read(Path.of("examples", "models", "bicycle.yaml")).solve(SolveOptions.defaults()));
    private int prefixes;

    /** One whose broker leaves writing to the operating system, as a cluster's brokers do. */
    Rig() {
        this(EmbeddedBroker.NO_SYNC);
    }

    Rig(Map<String, String> brokerSettings) {
        try {
            folder = Files.createTempDirectory("hasten-benchmark-");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, brokerSettings);
    }

    /** New topics, with the bicycle model active. */
    Topics topics() {
        Topics topics = Topics.open(new Cluster(broker.address(), "run" + prefixes++, Map.of()));
        try (PolicyTopic policies = new PolicyTopic(topics.cluster())) {
            policies.activate(topics, List.of(policy), false);
        }
        return topics;
    }

    /** What is done with each record. */
    enum Work {
        FORWARD,
        /** The least that any controller must do: parse the record, and get and put one small entry of a store. */
        PARSE_AND_STORE,
        CONTROL
    }

    /** Starts the controller, or a lesser topology with the very same settings. Returns what stops it. */
    Runnable start(Topics topics, Work work) {
        StreamOptions options = new StreamOptions(Settings.LIVE, Wire.JSON, folder.resolve("state"), 1);
        if (work == Work.CONTROL) {
            Controller controller = new Controller(
                    topics, new PolicyCache(id -> Optional.of(policy.policy())), options, new SimpleMeterRegistry());
            controller.running().join();
            return controller::close;
        }
        StreamsBuilder builder = new StreamsBuilder();
        KStream<byte[], byte[]> events = builder.stream(
                topics.cluster().name(Topic.EVENTS), Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()));
        if (work == Work.FORWARD) {
            events.to(topics.cluster().name(Topic.DECISIONS), Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        } else {
            events.groupByKey().reduce((stored, record) -> {
                Wire.JSON.readEvents(record, "", new Batch());
                return record;
            });
        }
        KafkaStreams streams = new KafkaStreams(builder.build(), new StreamsConfig(Controller.config(topics, options)));
        streams.start();
        while (streams.state() != KafkaStreams.State.RUNNING) {
            LockSupport.parkNanos(1_000_000);
        }
        return streams::close;
    }

    /** Opens what the control tower needs, and hands it over once it lists so many orders. */
    void withTower(Topics topics, int orders, BiConsumer<Tower, Index> use) {
        StreamOptions options = new StreamOptions(Settings.LIVE, Wire.JSON, folder.resolve("state"), 1);
        SimpleMeterRegistry meters = new SimpleMeterRegistry();
        try (Index index = new Index(topics, Wire.JSON, options.stateFolder(), meters);
                PolicyTopic policies = new PolicyTopic(topics.cluster());
                Tower tower = new Tower(
                        topics, options, index, policies, new PolicyCache(id -> Optional.of(policy.policy())))) {
            while (meters.get("hasten.orders.open").gauge().value() < orders) {
                LockSupport.parkNanos(1_000_000);
            }
            use.accept(tower, index);
        }
    }

    /** An order's opening, or at later steps a reading of its frame or wheels. One reading in four adds a unit. */
    static Event event(int order, int step) {
        return event(order, step, 10);
    }

    /** The same for an order that covers that progress in so many steps. */
    static Event event(int order, int step, int steps) {
        boolean opening = step == 0;
        String activity = step % 2 == 0 ? "wheels" : "frame";
        return new Event(
                "e" + step,
                Instant.now().truncatedTo(ChronoUnit.MILLIS),
                "PO-" + order,
                opening ? EventType.OPENED : EventType.PROGRESS,
                null,
                opening ? "bicycle" : null,
                null,
                Map.of(),
                Map.of(),
                null,
                opening ? null : activity,
                opening ? null : 30.0 * step / steps,
                null,
                null,
                null,
                null,
                null);
    }

    @Override
    public void close() {
        broker.close();
        try {
            Utils.delete(folder.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
