package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt3.Mqtt3BlockingClient;
import com.hivemq.client.mqtt.mqtt3.Mqtt3Client;
import dev.hasten.cli.broker.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A real MQTT broker on loopback, which keeps its sessions and retained messages across a restart. */
final class Mosquitto implements AutoCloseable {
    private final int port = Ports.free();
    private final Path folder;
    private Process process;

    Mosquitto(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder.resolve("mosquitto"));
        start();
    }

    void start() throws IOException {
        Path settings = Files.writeString(
                folder.resolve("mosquitto.conf"), """
                listener %d 127.0.0.1
                allow_anonymous true
                persistence true
                persistence_location %s/
                user %s
                """.formatted(port, folder, System.getProperty("user.name")));
        process = new ProcessBuilder(Programs.find("mosquitto"), "-c", settings.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        await().atMost(Run.PATIENCE)
                .until(() -> Files.readString(folder.resolve("log")).contains("running"));
    }

    String url() {
        return "mqtt://127.0.0.1:" + port;
    }

    void publish(String topic, String payload) {
        publish(topic, payload, MqttQos.AT_LEAST_ONCE, false);
    }

    void publish(String topic, String payload, MqttQos qos, boolean retain) {
        Mqtt3BlockingClient sensor = Mqtt3Client.builder()
                .identifier("sensor")
                .serverHost("127.0.0.1")
                .serverPort(port)
                .buildBlocking();
        sensor.connect();
        sensor.publishWith()
                .topic(topic)
                .qos(qos)
                .retain(retain)
                .payload(payload.getBytes(UTF_8))
                .send();
        sensor.disconnect();
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
