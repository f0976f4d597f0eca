package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.cli.broker.Ports;
import dev.hasten.controller.kafka.Topic;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Users' clusters: several brokers, and client settings of their own. */
@Tag("slow")
class ClusterTest {
    @TempDir
    Path folder;

    /** Starts a further broker in the embedded one's cluster. */
    private KafkaRaftServer join(int node, int controllerPort) throws Exception {
        Properties first = new Properties();
        first.load(new StringReader(Files.readString(folder.resolve("1/meta.properties"))));
        String data = folder.resolve(String.valueOf(node)).toString();
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
                .setNodeId(node)
                .setClusterId(first.getProperty("cluster.id"))
                .setControllerListenerName("CONTROLLER")
                .setMetadataLogDirectory(data)
                .addDirectory(data)
                .run();
        Properties settings = new Properties();
        settings.load(new StringReader("""
                process.roles=broker
                controller.listener.names=CONTROLLER
                listener.security.protocol.map=CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT
                inter.broker.listener.name=CLIENTS
                log.cleaner.dedupe.buffer.size=2000000
                broker.heartbeat.interval.ms=500
                offsets.topic.num.partitions=1
                transaction.state.log.num.partitions=1
                node.id=%d
                controller.quorum.voters=1@127.0.0.1:%d
                listeners=CLIENTS://127.0.0.1:%d
                """.formatted(node, controllerPort, Ports.free())));
        settings.put("log.dirs", data);
        KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
        server.startup();
        return server;
    }

    private static void stop(KafkaRaftServer server, Outsider client, int left) {
        server.shutdown();
        server.awaitShutdown();
        try (Admin admin = client.cluster.admin()) {
            await().atMost(Run.PATIENCE)
                    .until(() -> admin.describeCluster().nodes().get().size() == left);
        }
    }

    /** A topic's replicas, how many of them must be in sync, and its greatest record. */
    private static List<Integer> safety(Admin admin, String topic) throws Exception {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        Config settings = admin.describeConfigs(List.of(resource)).all().get().get(resource);
        return List.of(
                admin.describeTopics(List.of(topic))
                        .allTopicNames()
                        .get()
                        .get(topic)
                        .partitions()
                        .get(0)
                        .replicas()
                        .size(),
                Integer.parseInt(settings.get("min.insync.replicas").value()),
                Integer.parseInt(settings.get("max.message.bytes").value()));
    }

    @Test
    void topicsMadeWhileABrokerIsDownGetThreeReplicasAndTheChangelogIsAsSafeAsTheOthers() throws Exception {
        int port = Ports.free();
        int controller = Ports.free();
        Map<String, String> settings = Map.of(
                "controller.quorum.voters", "1@127.0.0.1:" + controller,
                "listeners", "CLIENTS://127.0.0.1:" + port + ",CONTROLLER://127.0.0.1:" + controller);
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("1"), port, settings);
                Outsider early = new Outsider(broker.address(), folder);
                Outsider client = new Outsider(broker.address(), folder);
                Admin admin = client.cluster.admin()) {
            early.controller("early", client.bicycle("1d")).close();
            KafkaRaftServer second = join(2, controller);
            try {
                stop(join(3, controller), client, 2);
                client.controller("data", client.bicycle("1d")).close();
                for (String topic : List.of(
                        client.cluster.name(Topic.EVENTS),
                        client.cluster.name(Topic.POLICIES),
                        client.cluster.changelog())) {
                    assertThat(safety(admin, topic)).as(topic).containsExactly(3, 2, 4 << 20);
                }

                ConfigResource changelog = new ConfigResource(ConfigResource.Type.TOPIC, client.cluster.changelog());
                AlterConfigOp unset =
                        new AlterConfigOp(new ConfigEntry("min.insync.replicas", ""), AlterConfigOp.OpType.DELETE);
                admin.incrementalAlterConfigs(Map.of(changelog, List.of(unset)))
                        .all()
                        .get();
                await().until(() -> safety(admin, changelog.name()).get(1) == 1);
                client.controller("data").close();
                assertThat(safety(admin, changelog.name())).containsExactly(3, 2, 4 << 20);
                try (Run run = early.controller("early")) {
                    assertThat(run.err()).contains("fewer than 3 replicas", early.cluster.name(Topic.EVENTS));
                }
            } finally {
                stop(second, client, 1);
            }
            assertThat(Run.of("publish", client.bicycle("1d"), "--kafka", broker.address())
                            .err())
                    .contains("need 3 replicas", "replication.factor");
        }
    }

    @Test
    void theUsersTimeoutsReachEveryClient() throws Exception {
        // This broker refuses Hasten's own session timeout, as some hosted ones do.
        Map<String, String> strict = Map.of("group.min.session.timeout.ms", "30000");
        Path config = Files.writeString(
                folder.resolve("client.properties"), "session.timeout.ms=45000\nrequest.timeout.ms=60000\nacks=1\n");
        Files.writeString(folder.resolve("secret"), Base64.getEncoder().encodeToString(new byte[32]));
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, strict);
                Outsider client = new Outsider(broker.address(), folder);
                Receiver receiver = new Receiver()) {
            Path hooks = Files.writeString(
                    folder.resolve("hooks.yaml"),
                    "webhooks: [{name: erp, secretFile: secret, url: '" + receiver.url() + "/erp'}]");
            try (Run run =
                    client.controller("data", client.bicycle("1d"), "--kafka-config", config, "--webhooks", hooks)) {
                assertThat(run.post("/v1/events", Outsider.event("PO-1", "opened", "'model':'bicycle'"))
                                .statusCode())
                        .isEqualTo(202);
                receiver.waitFor("/erp", 1);
            }
        }
    }
}
