package dev.hasten.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.cli.SourceRecords;
import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.EventSender;
import dev.hasten.controller.kafka.SourceTopics;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.document.Documents;
import dev.hasten.ingest.mapping.Mapping;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Wire;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/** How fast a company's own topic is taken through a mapping, beside the same events in Hasten's own form. */
final class SourceSpeed {
    private static final int ORDERS = 10_000;
    private static final int STEPS = 10;
    private static final int ROUNDS = 2;

    private static final String MAPPING = """
            feeds:
              - let: {row: after || before}
                event: {id: = source.lsn, order: = row.order_no, time: {time: source.ts_ms, unit: millis}}
                rules:
                  - {when: {op: [c, r]}, event: {type: opened, model: bicycle}}
                  - when: {op: u}
                    event:
                      type: progress
                      percent: = row.percent
                      activity: {from: row.station, table: {W1: frame, W2: wheels}}
            """;

    private SourceSpeed() {}

    /** The two ways take turns, and the best round of each counts. */
    static void measure(Terminal terminal) {
        double own = 0;
        double mapped = 0;
        try (Rig rig = new Rig()) {
            for (int round = 0; round < ROUNDS; round++) {
                own = Math.max(own, eventsASecond(rig, false));
                mapped = Math.max(mapped, eventsASecond(rig, true));
            }
        }
        Tables.print(
                terminal,
                List.of("Events a second", ">Own form", ">Mapped source", ">Ratio"),
                Stream.of(List.of(
                        "until all are decided on",
                        Benchmarks.figure(own),
                        Benchmarks.figure(mapped),
                        Benchmarks.figure(mapped / own))));
    }

    private static double eventsASecond(Rig rig, boolean mapped) {
        Topics topics = rig.topics();
        Cluster cluster = topics.cluster();
        String source = cluster.prefix() + "-changes";
        try (Admin admin = cluster.admin();
                EventSender sender = new EventSender(topics);
                Producer<byte[], byte[]> producer = cluster.producer(Map.of())) {
            cluster.await(admin.createTopics(List.of(new NewTopic(source, topics.partitions(), (short) 1)))
                    .all());
            // Records that race a new partition's leader can leave an idempotent producer stuck.
            cluster.await(admin.listOffsets(IntStream.range(0, topics.partitions())
                            .boxed()
                            .collect(Collectors.toMap(
                                    partition -> new TopicPartition(source, partition),
                                    partition -> OffsetSpec.latest())))
                    .all());
            List<Future<RecordMetadata>> sent = new ArrayList<>();
            for (int number = 0; number < ORDERS * STEPS; number++) {
                Event event = Rig.event(number % ORDERS, number / ORDERS);
                if (mapped) {
                    sent.add(producer.send(
                            new ProducerRecord<>(source, event.order().getBytes(UTF_8), change(event))));
                } else {
                    sender.send(event, Wire.JSON, null);
                }
            }
            sent.forEach(cluster::await);
            sender.flush();
            Runnable stop = rig.start(topics, Rig.Work.CONTROL);
            double seconds = Benchmarks.once(() -> {
                if (mapped) {
                    copy(topics, source);
                }
                sender.waitUntilPassed(sender.tick(Instant.now()), () -> {});
            });
            stop.run();
            return ORDERS * STEPS / seconds;
        }
    }

    private static void copy(Topics topics, String source) {
        SimpleMeterRegistry meters = new SimpleMeterRegistry();
        SourceRecords records = new SourceRecords(
                new ReadOptions(null, null, Mapping.of(Documents.parse(MAPPING, "mapping.yaml")), warning -> {}), null);
        SourceTopics copying = new SourceTopics(topics, Set.of(source), records::read, false, meters);
        while (meters.get("hasten.source.records").counter().count() < ORDERS * STEPS) {
            LockSupport.parkNanos(5_000_000);
        }
        copying.close();
    }

    /** The event as a database's change. */
    private static byte[] change(Event event) {
        Map<String, Object> row = Map.of(
                "order_no",
                event.order(),
                "station",
                "frame".equals(event.activity()) ? "W1" : "W2",
                "percent",
                requireNonNullElse(event.percent(), 0.0));
        Map<String, Object> source = Map.of(
                "connector",
                "postgresql",
                "table",
                "work",
                "lsn",
                event.id(),
                "ts_ms",
                event.time().toEpochMilli());
        return Json.bytes(Map.of("op", event.type() == EventType.OPENED ? "c" : "u", "after", row, "source", source));
    }
}
