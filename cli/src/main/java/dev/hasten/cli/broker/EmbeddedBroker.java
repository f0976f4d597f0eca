package dev.hasten.cli.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.controller.kafka.ClusterException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/**
 * A single-node KRaft broker on the loopback address. It has no replica to fall back on, so it acknowledges a record
 * only once that is on disk.
 */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String RECORDS_BETWEEN_SYNCS = "log.flush.interval.messages";

    /** Settings that leave writing to the operating system. Data then survives a crash, but not a power cut. */
    public static final Map<String, String> NO_SYNC = Map.of(RECORDS_BETWEEN_SYNCS, String.valueOf(Long.MAX_VALUE));

    private static final int NODE = 1;

    private final KafkaRaftServer server;
    private final int port;

    private EmbeddedBroker(KafkaRaftServer server, int port) {
        this.server = server;
        this.port = port;
    }

    /** Starts a broker, and returns once it takes clients. Port 0 takes a free one. */
    public static EmbeddedBroker start(Path folder, int port) {
        return start(folder, port, Map.of());
    }

    /** The same, with further broker settings. Its listener for clients is named {@code CLIENTS}. */
    public static EmbeddedBroker start(Path folder, int port, Map<String, String> more) {
        int clientPort = port == 0 ? Ports.free() : port;
        Ports.requireFree(Ports.LOOPBACK, clientPort, "--broker-port");
        String data = folder.toAbsolutePath().toString();
        if (data.contains(",")) {
            throw new ClusterException(
                    "Kafka cannot keep its data in " + data + ", because of the comma. Give --data another folder.");
        }
        try {
            if (!Files.exists(folder.resolve("meta.properties"))) {
                format(data);
            }
            Properties settings = settings(data, clientPort);
            settings.putAll(more);
            KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
            server.startup();
            return new EmbeddedBroker(server, clientPort);
        } catch (Exception e) {
            throw new ClusterException(
                    "The embedded broker cannot start in " + folder + ": " + e.getMessage()
                            + ". Set HASTEN_LOG=INFO for its log.",
                    e);
        }
    }

    private static void format(String data) throws Exception {
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                .setNodeId(NODE)
                .setClusterId(Uuid.randomUuid().toString())
                .setControllerListenerName("CONTROLLER")
                .setMetadataLogDirectory(data)
                .addDirectory(data)
                .run();
    }

    private static Properties settings(String data, int port) {
        String controller = Ports.LOOPBACK + ":" + Ports.free();
        Properties settings = new Properties();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", String.valueOf(NODE));
        settings.put("log.dirs", data);
        settings.put("controller.quorum.voters", NODE + "@" + controller);
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("listeners", "CLIENTS://" + Ports.LOOPBACK + ":" + port + ",CONTROLLER://" + controller);
        settings.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.put("inter.broker.listener.name", "CLIENTS");
        // A client that is quicker than the controller must not make the events topic with the wrong settings.
        settings.put("auto.create.topics.enable", "false");
        for (String topic : List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
            settings.put(topic + ".replication.factor", "1");
            settings.put(topic + ".num.partitions", "1");
        }
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("share.coordinator.state.topic.min.isr", "1");
        settings.put(RECORDS_BETWEEN_SYNCS, "1");
        // The position can be restored from the saved state, but that means reading all of it.
        settings.put(
                "offsets.retention.minutes",
                String.valueOf(Duration.ofDays(36_500).toMinutes()));
        // There are no peers to wait for, at the start or after a crash.
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("broker.session.timeout.ms", "4000");
        settings.put("broker.heartbeat.interval.ms", "500");
        settings.put("log.cleaner.dedupe.buffer.size", String.valueOf(32 << 20));
        return settings;
    }

    /** Where clients connect. */
    public String address() {
        return Ports.LOOPBACK + ":" + port;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
