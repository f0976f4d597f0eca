package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class StaleCopyTest {
    @TempDir
    Path folder;

    private Path log(String rows) throws IOException {
        return Files.writeString(folder.resolve("log.csv"), "time,order,type,model\n" + rows);
    }

    private static boolean mentions(Outsider client, String topic, String order) {
        Set<String> keys = new HashSet<>();
        try (TopicReader reader = new TopicReader(client.cluster, topic)) {
            reader.catchUp(record -> keys.add(new String(record.key(), UTF_8)));
        }
        return keys.stream().anyMatch(key -> key.endsWith(order));
    }

    private static void compactEagerly(Outsider client, List<String> topics) {
        List<AlterConfigOp> changes = Stream.of("delete.retention.ms=0", "segment.ms=1", "min.cleanable.dirty.ratio=0")
                .map(setting -> setting.split("="))
                .map(parts -> new AlterConfigOp(new ConfigEntry(parts[0], parts[1]), AlterConfigOp.OpType.SET))
                .toList();
        try (Admin admin = client.cluster.admin()) {
            topics.forEach(topic -> client.cluster.await(
                    admin.incrementalAlterConfigs(Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), changes))
                            .all()));
        }
    }

    @Test
    void anInstanceThatMissedAnExpiryNeitherShowsTheOrderNorDecidesForIt() throws Exception {
        try (EmbeddedBroker broker =
                        EmbeddedBroker.start(folder.resolve("kafka"), 0, Map.of("log.cleaner.backoff.ms", "100"));
                Outsider client = new Outsider(broker.address(), folder)) {
            List<String> compacted = List.of(client.cluster.name(Topic.STATUS), client.cluster.changelog());
            try (Run one = client.controller("one", client.bicycle("1d"), "--clock", "events", "--partitions", 1)) {
                client.hasten("send", log("2026-03-02T08:00:00Z,gone,opened,bicycle"), "--wait");
                one.getWhen("/v1/orders/gone", status -> status.has("plan"));
            }
            try (Run two = client.controller("two", "--clock", "events")) {
                client.hasten("send", log("2028-01-01T00:00:00Z,later,opened,bicycle"), "--wait");
                compactEagerly(client, compacted);
                AtomicInteger fillers = new AtomicInteger();
                await(two.err()).atMost(Run.PATIENCE).until(() -> {
                    client.hasten(
                            "send",
                            log("2028-01-01T00:00:00Z," + fillers.incrementAndGet() + ",opened,bicycle"),
                            "--wait");
                    return compacted.stream().noneMatch(topic -> mentions(client, topic, "gone"));
                });
            }
            List<JsonNode> decided = client.decisions("gone", 1);
            try (Run one = client.controller("one", "--clock", "events")) {
                client.hasten("send", log("2028-01-02T00:00:00Z,last,opened,bicycle"), "--wait");
                one.getWhen("/v1/orders/last", status -> status.has("plan"));
                assertThat(client.decisions("gone", 1)).hasSameSizeAs(decided);
                assertThat(one.get("/v1/orders/gone").statusCode()).isEqualTo(404);
            }
        }
    }
}
