package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.controller.kafka.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A receiver hears of every command, and can tell a repeat by its key. */
@Tag("slow")
class WebhookRecoveryTest extends WithBroker {
    private Object[] options(Receiver receiver, Object... more) throws IOException {
        Files.writeString(folder.resolve("secret"), Base64.getEncoder().encodeToString(new byte[32]));
        Path file = Files.writeString(
                folder.resolve("hooks.yaml"),
                "webhooks: [{name: erp, secretFile: secret, firstPause: 100ms, url: '" + receiver.url() + "/erp'}]");
        return Stream.concat(Stream.of(client.bicycle("1d"), "--partitions", 1, "--webhooks", file), Stream.of(more))
                .toArray();
    }

    private static String key(Receiver.Request request) {
        return request.headers().get("Idempotency-key").get(0);
    }

    private static JsonNode decision(Receiver.Request request) {
        return Run.parse(request.body()).get("data");
    }

    private void deliverOnce(Receiver receiver) throws IOException {
        try (Run run = client.controller("data", options(receiver))) {
            client.sendKeyed("PO-1", "opened", "'model':'bicycle'");
            run.waitForMetric("result=\"delivered\"} 1.0");
        }
        receiver.requests.clear();
    }

    @Test
    void oneKeyMeansOneBodyAndOneBodyKeepsItsKey() throws Exception {
        try (Receiver receiver = new Receiver();
                Run run = client.controller("data", options(receiver))) {
            receiver.answer = request -> new Receiver.Reply(receiver.requests.size() < 1 ? 500 : 204, "", Map.of());
            client.sendKeyed("PO-1", "opened", "'model':'bicycle'");
            run.waitForMetric("result=\"delivered\"} 1.0");
            receiver.answer = request -> new Receiver.Reply(receiver.requests.size() < 4 ? 500 : 204, "", Map.of());
            client.sendKeyed("PO-1", "completed", "'activity':'frame'");
            List<Receiver.Request> all = receiver.waitFor("/erp", 5);

            // The first decision is its whole plan already. The second only starts the paint.
            assertThat(all)
                    .extracting(request -> decision(request).get("commands").size())
                    .containsExactly(3, 3, 1, 3, 3);
            for (Receiver.Request one : all) {
                assertThat(Run.parse(one.body()).get("id").asText()).isEqualTo(key(one));
                all.forEach(other -> assertThat(key(one).equals(key(other)))
                        .isEqualTo(one.body().equals(other.body())));
            }
            assertThat(decision(all.get(4)).get("id").asText()).isEqualTo(key(all.get(2)));
            assertThat(key(all.get(4))).startsWith(key(all.get(2)) + "/restated-");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void nothingIsSentAgainAfterTheOffsetsHaveExpired(boolean decisionsDeleted) throws Exception {
        try (Receiver receiver = new Receiver()) {
            deliverOnce(receiver);
            client.forgetOffsets(client.cluster.webhookGroup("erp"));
            if (decisionsDeleted) {
                client.deleteRecords(Topic.DECISIONS);
            }
            client.sendKeyed("PO-2", "opened", "'model':'bicycle'");
            try (Run run = client.controller("data", options(receiver))) {
                await(run.err())
                        .atMost(Run.PATIENCE)
                        .until(() -> receiver.requests.toString().contains("PO-2"));
            }
            assertThat(receiver.requests)
                    .extracting(request -> decision(request).get("order").asText())
                    .containsExactly("PO-2");
        }
    }

    @Test
    void decisionsDeletedUnreadStopItAndSkippingThemSendsTheCurrentPlan() throws Exception {
        try (Receiver receiver = new Receiver()) {
            deliverOnce(receiver);
            try (Run other = client.controller("other")) {
                client.sendKeyed("PO-1", "completed", "'activity':'frame'");
                assertThat(client.decisions("PO-1", 2)).as(other.err()).hasSize(2);
            }
            client.deleteRecords(Topic.DECISIONS);
            Run stopped = client.hasten(Stream.concat(
                            Stream.of("run", "--port", 0, "--data", folder.resolve("data")),
                            Stream.of(options(receiver)))
                    .toArray());
            assertThat(stopped.status()).isEqualTo(1);
            assertThat(stopped.err()).contains("deleted 2 records that the webhook erp never read", "--skip-lost");
            assertThat(receiver.requests).isEmpty();

            try (Run run = client.controller("data", options(receiver, "--skip-lost"))) {
                JsonNode plan = decision(receiver.waitFor("/erp", 1).get(0));
                assertThat(plan.get("sequence").asInt()).as(run.err()).isEqualTo(2);
                assertThat(plan.get("commands").findValuesAsText("activity"))
                        .containsExactlyInAnyOrder("wheels", "paint", "ship-gears");
            }
        }
    }
}
