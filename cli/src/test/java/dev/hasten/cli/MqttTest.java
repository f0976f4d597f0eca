package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import dev.hasten.controller.kafka.Topic;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Sensors, through mosquitto. The bicycle's frame has five units, and its wheels four. */
@Tag("slow")
class MqttTest extends WithBroker {
    private static final String FRAME = "shop/PO-1/frame/percent";

    private Run controller(Mosquitto mqtt) throws IOException {
        Run run = client.controller(
                "data",
                client.bicycle("1d"),
                "--mapping",
                Run.ROOT.resolve("examples/mapping.yaml"),
                "--mqtt",
                mqtt.url());
        run.waitForMetric("hasten_mqtt_connected 1.0");
        return run;
    }

    private static JsonNode waitForUnits(Run run, String activity, int units) {
        return run.getWhen(
                "/v1/orders/PO-1", status -> status.at("/state/" + activity).asInt(-1) == units);
    }

    /** The status once all that the broker had for us has been applied, which a later reading shows. */
    private static JsonNode afterAllMessages(Run run, Mosquitto mqtt, int wheels) {
        mqtt.publish("shop/PO-1/wheels/percent", String.valueOf(25 * wheels));
        return waitForUnits(run, "wheels", wheels);
    }

    @Test
    void messagesSurviveAStoppedControllerAndARestartedBroker() throws Exception {
        try (Mosquitto mqtt = new Mosquitto(folder)) {
            try (Run run = controller(mqtt)) {
                client.send(Outsider.event("PO-1", "opened", "'model':'bicycle'"));
                mqtt.publish(FRAME, "lots");
                mqtt.publish("shop/PO-1/frame/count", "{\"count\":96,\"target\":240}");
                waitForUnits(run, "frame", 2);
                assertThat(client.waitFor(Topic.REJECTED, 1, any -> true)
                                .get(0)
                                .get("origin")
                                .asText())
                        .isEqualTo("mqtt:" + FRAME);
            }
            mqtt.publish("scanners/7", "{\"code\":\"PO-1\",\"station\":\"W1\",\"side\":\"out\"}");
            try (Run run = controller(mqtt)) {
                waitForUnits(run, "paint", 0);
                mqtt.close();
                run.waitForMetric("hasten_mqtt_connected 0.0");
                mqtt.start();
                mqtt.publish("shop/PO-1/paint/percent", "50");
                waitForUnits(run, "paint", 1);
            }
        }
    }

    @Test
    void aRetainedReadingUndoesNoReworkAtAReconnectAndOneThatIsNewsCounts() throws Exception {
        try (Mosquitto mqtt = new Mosquitto(folder)) {
            try (Run run = controller(mqtt)) {
                client.sendKeyed("PO-1", "opened", "'model':'bicycle'");
                mqtt.publish(FRAME, "80", MqttQos.AT_LEAST_ONCE, true);
                waitForUnits(run, "frame", 4);
                client.sendKeyed("PO-1", "reworked", "'activity':'frame'");
                waitForUnits(run, "frame", 0);

                mqtt.close();
                run.waitForMetric("hasten_mqtt_connected 0.0");
                mqtt.start();
                run.waitForMetric("hasten_mqtt_connected 1.0");
                JsonNode status = afterAllMessages(run, mqtt, 1);
                assertThat(status.at("/state/frame").asInt()).isZero();
                assertThat(status.get("flags")).isEmpty();
            }
            // At QoS 0 nothing is queued, so the retained copy is all that we get.
            mqtt.publish("shop/PO-1/wheels/percent", "50", MqttQos.AT_MOST_ONCE, true);
            try (Run run = controller(mqtt)) {
                assertThat(waitForUnits(run, "wheels", 2).at("/state/frame").asInt())
                        .isZero();
                assertThat(client.read(Topic.REJECTED)).isEmpty();
            }
        }
    }

    @Test
    void aQueuedReadingIsMarkedAsAGuessAndUndoesNoReworkOfTheOutage() throws Exception {
        try (Mosquitto mqtt = new Mosquitto(folder)) {
            try (Run run = controller(mqtt)) {
                client.sendKeyed("PO-1", "opened", "'model':'bicycle'");
                afterAllMessages(run, mqtt, 1);
            }
            mqtt.publish(FRAME, "80");
            client.sendKeyed("PO-1", "reworked", "'activity':'frame'");
            try (Run run = controller(mqtt)) {
                JsonNode status = afterAllMessages(run, mqtt, 2);
                assertThat(status.at("/state/frame").asInt()).isZero();
                assertThat(status.at("/flags/frame").asText()).isEqualTo("unsure");
                assertThat(run.err()).contains("which is a guess");
                assertThat(run.get("/metrics").body()).containsPattern("hasten_mqtt_guessed_times_total [1-9]");
                assertThat(client.read(Topic.EVENTS))
                        .filteredOn(event -> event.has("percent"))
                        .extracting(event -> event.get("percent").asInt(), event -> event.has("guessedSince"))
                        .contains(tuple(25, false), tuple(80, true));

                await().atMost(Run.PATIENCE).pollInterval(Duration.ofSeconds(1)).until(() -> {
                    mqtt.publish(FRAME, "20");
                    return Run.parse(run.get("/v1/orders/PO-1").body())
                                    .at("/state/frame")
                                    .asInt()
                            == 1;
                });
                assertThat(waitForUnits(run, "frame", 1).get("flags")).isEmpty();
            }
        }
    }
}
