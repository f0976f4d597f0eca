package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.cli.broker.Ports;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.Topics;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real processes that are killed under load. {@code -Dfault.rounds=N} repeats the faults for a longer run. */
@Tag("slow")
class FaultTest {
    private static final int ROUNDS = Integer.getInteger("fault.rounds", 1);
    private static final Duration PATIENCE = Duration.ofMinutes(4);

    @TempDir
    Path folder;

    private final int brokerPort = Ports.free();
    private final Map<Integer, Process> controllers = new ConcurrentHashMap<>();
    private final int[] ports =
            IntStream.range(0, 4).map(instance -> Ports.free()).toArray();
    private final Set<String> accepted = ConcurrentHashMap.newKeySet();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private Process broker;
    private Outsider client;

    /** The broker's process. */
    public static void main(String[] args) throws InterruptedException {
        EmbeddedBroker.start(Path.of(args[0]), Integer.parseInt(args[1]));
        Thread.currentThread().join();
    }

    private Process java(String log, Class<?> main, Object... args) throws IOException {
        List<String> command = Programs.java(main, 512, args);
        command.add(1, "-Djava.io.tmpdir=" + folder);
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(
                        ProcessBuilder.Redirect.appendTo(folder.resolve(log).toFile()))
                .start();
    }

    private void startBroker() throws IOException {
        broker = java("broker.log", FaultTest.class, folder.resolve("kafka"), brokerPort);
    }

    private void start(int instance) throws IOException {
        controllers.put(
                instance,
                java(
                        instance + ".log",
                        Hasten.class,
                        "run",
                        "--kafka",
                        client.cluster.servers(),
                        "--prefix",
                        client.cluster.prefix(),
                        "--data",
                        folder.resolve("data" + instance),
                        "--port",
                        ports[instance],
                        "--keep-silent",
                        "15s"));
    }

    private int ask(int instance, String path, String body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + ports[instance] + path))
                .timeout(Duration.ofSeconds(15));
        return http.sendAsync(
                        (body == null ? request : request.POST(HttpRequest.BodyPublishers.ofString(body))).build(),
                        HttpResponse.BodyHandlers.discarding())
                .handle((response, failure) -> failure == null ? response.statusCode() : 0)
                .join();
    }

    /** Waits until every instance is ready, and more events have been accepted. */
    private void settle() {
        int before = accepted.size();
        await().atMost(PATIENCE).until(() -> {
            for (int instance : controllers.keySet()) {
                assertThat(controllers.get(instance).isAlive())
                        .as(Files.readString(folder.resolve(instance + ".log")))
                        .isTrue();
            }
            return accepted.size() > before + 50
                    && controllers.keySet().stream().allMatch(instance -> ask(instance, "/health/ready", null) == 200);
        });
    }

    private void load(int batch) {
        List<String> steps = List.of("frame", "wheels", "paint", "ship-gears", "assemble");
        Map<String, String> events = new HashMap<>(Map.of(
                "o" + batch, Outsider.event("PO-" + batch, "opened", "'model':'bicycle','id':'o" + batch + "'")));
        for (int step = 0; step < steps.size() && batch >= 7 * (step + 1); step++) {
            String id = step + "-" + batch;
            events.put(
                    id,
                    Outsider.event(
                            "PO-" + (batch - 7 * (step + 1)),
                            "completed",
                            "'activity':'" + steps.get(step) + "','id':'" + id + "'"));
        }
        if (ask(batch % 3, "/v1/events", String.join("\n", events.values())) == 202) {
            accepted.addAll(events.keySet());
        }
    }

    private void faults() throws Exception {
        for (int instance = 0; instance < 3; instance++) {
            controllers.get(instance).destroyForcibly().waitFor();
            if (instance == 1) {
                Utils.delete(folder.resolve("data1").toFile());
            }
            start(instance);
            settle();
        }
        broker.destroyForcibly().waitFor();
        startBroker();
        if (!controllers.containsKey(3)) {
            await().atMost(PATIENCE).ignoreExceptions().until(() -> Topics.existing(client.cluster) != null);
            start(3);
        }
        settle();
    }

    @Test
    void noDecisionIsLostOrMadeTwice() throws Exception {
        client = new Outsider("127.0.0.1:" + brokerPort, folder);
        ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();
        try {
            startBroker();
            Path model = client.bicycle("2s");
            await().atMost(PATIENCE).until(() -> client.hasten("publish", model).status() == 0);
            for (int instance = 0; instance < 3; instance++) {
                start(instance);
            }
            AtomicInteger batches = new AtomicInteger();
            sender.scheduleWithFixedDelay(() -> load(batches.getAndIncrement()), 0, 100, TimeUnit.MILLISECONDS);
            settle();
            for (int round = 0; round < ROUNDS; round++) {
                faults();
            }
            sender.shutdown();
            assertThat(sender.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
            assertThat(client.read(Topic.EVENTS).stream()
                            .map(event -> event.path("id").asText())
                            .collect(Collectors.toSet()))
                    .containsAll(accepted);
            await().atMost(PATIENCE).pollInterval(Duration.ofSeconds(2)).untilAsserted(() -> {
                List<JsonNode> live = client.read(Topic.DECISIONS);
                assertThat(live).hasSizeGreaterThan(100);
                assertThat(Outsider.byOrder(live)
                                .equals(Outsider.byOrder(
                                        client.hasten("replay", "--from-kafka", "--keep-silent", "15s", "--json")
                                                .json())))
                        .isTrue();
            });
            assertThat(client.read(Topic.DECISIONS).stream().map(decision -> decision.get("id")))
                    .doesNotHaveDuplicates();
        } finally {
            sender.shutdownNow();
            client.close();
            for (Process process : Stream.concat(controllers.values().stream(), Stream.ofNullable(broker))
                    .toList()) {
                process.destroyForcibly().waitFor();
            }
        }
    }
}
