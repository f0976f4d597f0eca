package dev.hasten.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.analysis.results.ResultBook;
import dev.hasten.cli.Hasten;
import dev.hasten.cli.Stop;
import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.controller.kafka.EventIntake;
import dev.hasten.controller.kafka.EventSender;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.ingest.EventFiles;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.schemas.Batch;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Origin;
import dev.hasten.schemas.Wire;
import dev.hasten.server.index.Index;
import dev.hasten.server.index.StatusFilter;
import dev.hasten.server.index.WorkQuery;
import dev.hasten.server.tower.Tower;
import dev.hasten.solver.Size;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;

/** How fast the controller is on Kafka, and {@code replay} on a file. The broker shares the process and the cores. */
final class StreamSpeed {
    private static final int ORDERS = 100_000;

    private StreamSpeed() {}

    /**
     * Sends some steps of every order, then starts the topology, and returns the events a second until all are
     * committed.
     */
    private static double drain(Rig rig, Topics topics, Rig.Work work, int orders, int fromStep, int toStep, int each) {
        try (EventSender sender = new EventSender(topics)) {
            for (int step = fromStep; step < toStep; step++) {
                for (int i = 0; i < each; i++) {
                    // A stride that is prime to the number of orders visits them out of order, as real events do.
                    sender.send(
                            Rig.event((int) ((7919L * ((long) step * each + i)) % orders), step, Math.max(10, toStep)),
                            Wire.JSON,
                            null);
                }
            }
            Map<TopicPartition, Long> ends = sender.tick(Instant.now());
            Runnable stop = rig.start(topics, work);
            double seconds = Benchmarks.once(() -> sender.waitUntilPassed(ends, () -> {}));
            stop.run();
            return (double) (toStep - fromStep) * each / seconds;
        }
    }

    static void throughput(Terminal terminal) {
        try (Rig rig = new Rig()) {
            Stream.of(Rig.Work.values()).forEach(work -> drain(rig, rig.topics(), work, ORDERS, 0, 10, ORDERS));
            double forwarding = drain(rig, rig.topics(), Rig.Work.FORWARD, ORDERS, 0, 10, ORDERS);
            double storing = drain(rig, rig.topics(), Rig.Work.PARSE_AND_STORE, ORDERS, 0, 10, ORDERS);
            double controller = drain(rig, rig.topics(), Rig.Work.CONTROL, ORDERS, 0, 10, ORDERS);
            ratio(terminal, "Events a second", "forwarding", forwarding, "controller", controller);
            ratio(terminal, "Events a second", "forwarding", forwarding, "parsing and storing only", storing);
        }
    }

    /** The same number of events, as many short histories and as few long ones. */
    static void history(Terminal terminal) {
        int events = 600_000;
        try (Rig rig = new Rig()) {
            drain(rig, rig.topics(), Rig.Work.CONTROL, events / 300, 0, 300, events / 300);
            double[] speeds = IntStream.of(10, 300, 3000)
                    .mapToDouble(
                            each -> drain(rig, rig.topics(), Rig.Work.CONTROL, events / each, 0, each, events / each))
                    .toArray();
            ratio(terminal, "Events a second", "10 readings an order", speeds[0], "300", speeds[1]);
            ratio(terminal, "Events a second", "10 readings an order", speeds[0], "3,000", speeds[2]);
        }
    }

    /** What it costs that the embedded broker has each record on disk before it acknowledges it. */
    static void syncing(Terminal terminal) {
        List<double[]> sides = new ArrayList<>();
        for (Map<String, String> settings :
                List.of(EmbeddedBroker.NO_SYNC, Map.<String, String>of(), EmbeddedBroker.NO_SYNC)) {
            try (Rig rig = new Rig(settings)) {
                sides.add(new double[] {
                    acknowledgement(rig.topics()),
                    drain(rig, rig.topics(), Rig.Work.CONTROL, ORDERS, 0, 5, ORDERS),
                    p99(rig, Rig.Work.CONTROL)
                });
            }
        }
        // The first side only warms up.
        List<String> units = List.of("ms to store one event", "Events a second", "p99 in ms at 1,000 events a second");
        for (int i = 0; i < units.size(); i++) {
            ratio(terminal, units.get(i), "--no-sync", sides.get(2)[i], "synced", sides.get(1)[i]);
        }
    }

    /** The mean milliseconds until Kafka has an event that is sent by itself, as over HTTP. */
    private static double acknowledgement(Topics topics) {
        int requests = 2000;
        try (EventIntake intake = new EventIntake(topics)) {
            return 1000.0
                    / requests
                    * Benchmarks.once(() -> {
                        for (int order = 0; order < requests; order++) {
                            Batch batch = new Batch();
                            batch.accept(Rig.event(order, 0), new Origin("benchmark", new byte[0]));
                            intake.store(batch).join();
                        }
                    });
        }
    }

    /** The same number of readings, spread over few open orders and over many. */
    static void million(Terminal terminal) {
        try (Rig rig = new Rig()) {
            drain(rig, rig.topics(), Rig.Work.CONTROL, ORDERS, 0, 6, ORDERS);
            double[] speeds = IntStream.of(ORDERS, 10 * ORDERS)
                    .mapToDouble(orders -> {
                        Topics topics = rig.topics();
                        drain(rig, topics, Rig.Work.CONTROL, orders, 0, 1, orders);
                        return drain(rig, topics, Rig.Work.CONTROL, orders, 1, 6, ORDERS);
                    })
                    .toArray();
            ratio(terminal, "Events a second", "100,000 open orders", speeds[0], "1,000,000 open orders", speeds[1]);
            terminal.line("The heap, which the broker shares, is limited to "
                    + Size.describeBytes((double) Runtime.getRuntime().maxMemory()) + ".");
        }
    }

    /** What the server takes to answer for a page of the work list. */
    static void tower(Terminal terminal) {
        try (Rig rig = new Rig()) {
            Topics topics = rig.topics();
            try (EventSender sender = new EventSender(topics)) {
                for (int order = 0; order < 2 * ORDERS; order++) {
                    labelled(order, order >= ORDERS).forEach(event -> sender.send(event, Wire.JSON, null));
                }
                Map<TopicPartition, Long> ends = sender.tick(Instant.now());
                Runnable stop = rig.start(topics, Rig.Work.CONTROL);
                sender.waitUntilPassed(ends, () -> {});
                stop.run();
            }
            rig.withTower(topics, ORDERS, (tower, index) -> {
                Map<String, Double> seconds = towerTimes(tower, index);
                Tables.print(
                        terminal,
                        List.of("Of 100,000 open and 100,000 finished orders", ">ms"),
                        seconds.entrySet().stream()
                                .map(row -> List.of(row.getKey(), Benchmarks.figure(1000 * row.getValue()))));
            });
        }
    }

    /** The events of an order with three labels, which is perhaps finished at once. */
    private static List<Event> labelled(int order, boolean finished) {
        Instant now = Instant.now();
        Event opening = Event.of(now, "PO-" + order, EventType.OPENED)
                .with("model", "bicycle")
                .with(
                        "labels",
                        Map.of("supplier", "S" + order % 500, "lane", "L" + order % 37, "reference", "R" + order))
                .build();
        return !finished
                ? List.of(opening)
                : List.of(
                        opening,
                        Event.of(now, "PO-" + order, EventType.COMPLETED)
                                .with("activity", "assemble")
                                .build());
    }

    private static Map<String, Double> towerTimes(Tower tower, Index index) {
        WorkQuery all = WorkQuery.of(WorkQuery.View.ALL, System.currentTimeMillis());
        WorkQuery search = new WorkQuery(all.view(), "po-77", List.of(), WorkQuery.Sort.DUE, false, all.now())
                .where(WorkQuery.Filter.LABEL, List.of("lane=L3"));
        StatusFilter rare = StatusFilter.NONE.with(List.of("owner"), "nobody has this");
        while (tower.results(ResultBook.Selection.ALL).orders() < ORDERS
                || tower.work(all, 0, 1).totals().orders() != ORDERS) {
            LockSupport.parkNanos(100_000_000);
        }
        Map<String, Double> seconds = new LinkedHashMap<>();
        seconds.put("the list's first page", Benchmarks.seconds(() -> tower.work(all, 0, 50)));
        seconds.put("a search with a filter", Benchmarks.seconds(() -> tower.work(search, 0, 50)));
        seconds.put("the middle page", Benchmarks.seconds(() -> tower.work(all, ORDERS / 2, 50)));
        seconds.put("the last page", Benchmarks.seconds(() -> tower.work(all, ORDERS - 50, 50)));
        seconds.put("the results", Benchmarks.seconds(() -> tower.results(ResultBook.Selection.ALL)));
        seconds.put(
                "/v1/orders with a filter that none pass", Benchmarks.seconds(() -> index.statuses(null, 100, rare)));
        return seconds;
    }

    static void delay(Terminal terminal) {
        try (Rig rig = new Rig()) {
            ratio(
                    terminal,
                    "p99 in ms at 1,000 events a second",
                    "forwarding",
                    p99(rig, Rig.Work.FORWARD),
                    "controller",
                    p99(rig, Rig.Work.CONTROL));
        }
    }

    /** From sending an opening to reading its committed output, over ten seconds after eight to warm up. */
    private static double p99(Rig rig, Rig.Work work) {
        int warmUp = 8000;
        long[] sent = new long[warmUp + 10_000];
        long[] read = new long[sent.length];
        Topics topics = rig.topics();
        Runnable stop = rig.start(topics, work);
        try (EventSender sender = new EventSender(topics);
                TopicReader reader = new TopicReader(topics.cluster(), Topic.DECISIONS)) {
            CompletableFuture<?> sending = CompletableFuture.runAsync(() -> {
                long start = System.nanoTime();
                for (int order = 0; order < sent.length; order++) {
                    LockSupport.parkNanos(start + order * 1_000_000L - System.nanoTime());
                    sent[order] = System.nanoTime();
                    sender.send(Rig.event(order, 0), Wire.JSON, null);
                }
            });
            for (AtomicInteger seen = new AtomicInteger(); seen.get() < sent.length; ) {
                reader.poll(record -> {
                    if (record.key() != null) {
                        read[Integer.parseInt(new String(record.key(), UTF_8).substring("PO-".length()))] =
                                System.nanoTime();
                        seen.incrementAndGet();
                    }
                });
            }
            sending.join();
        }
        stop.run();
        double[] delays = IntStream.range(warmUp, sent.length)
                .mapToDouble(order -> (read[order] - sent[order]) / 1e6)
                .sorted()
                .toArray();
        return delays[(int) (0.99 * delays.length)];
    }

    /** The whole command, decisions written as JSON, against reading the same log into events. */
    static void replay(Terminal terminal) {
        Path log = Path.of("benchmarks", "target", "replay.jsonl");
        String model = Path.of("examples", "models", "raincoat.yaml").toString();
        Consumer<List<String>> hasten = args -> {
            if (Hasten.run(args, Map.of(), new Terminal(OutputStream.nullOutputStream(), System.err, false), new Stop())
                    != 0) {
                throw new IllegalStateException("hasten " + args + " failed.");
            }
        };
        hasten.accept(List.of("simulate", model, "--runs", "10000", "--events", log.toString()));
        AtomicLong events = new AtomicLong();
        double parsing = Benchmarks.seconds(() -> {
            events.set(0);
            EventFiles.read(
                    log,
                    ReadOptions.DEFAULTS,
                    EventSink.of((event, origin) -> events.incrementAndGet(), rejection -> {}));
        });
        double replaying =
                Benchmarks.seconds(() -> hasten.accept(List.of("replay", model, log.toString(), "--json", "--strict")));
        ratio(
                terminal,
                "Events a second",
                "parsing",
                events.doubleValue() / parsing,
                "replay",
                events.doubleValue() / replaying);
    }

    static void ratio(Terminal terminal, String unit, String baseName, double base, String name, double value) {
        Tables.print(
                terminal,
                List.of("", ">" + unit, ">Ratio"),
                Stream.of(
                        List.of(baseName, Benchmarks.figure(base), "1"),
                        List.of(name, Benchmarks.figure(value), Benchmarks.figure(value / base))));
    }
}
