package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.mqtt.MqttSource;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MqttSourceTest {
    @Test
    void aMessageThatKafkaDidNotTakeIsDeliveredAgain(@TempDir Path folder) throws Exception {
        List<String> stored = new CopyOnWriteArrayList<>();
        try (Mosquitto mqtt = new Mosquitto(folder)) {
            MqttSource.Subscription subscription =
                    new MqttSource.Subscription(URI.create(mqtt.url()), "hasten", List.of("events"), null);
            AtomicInteger refusals = new AtomicInteger();
            try (MqttSource away = new MqttSource(
                    subscription,
                    ReadOptions.DEFAULTS,
                    null,
                    batch -> CompletableFuture.failedFuture(new IOException("away " + refusals.incrementAndGet())))) {
                await().atMost(Run.PATIENCE).until(away::isSubscribed);
                mqtt.publish("events", Outsider.event("PO-1", "cancelled", "'id':'1'"));
                await().atMost(Run.PATIENCE).until(() -> refusals.get() > 1);
            }
            try (MqttSource back = new MqttSource(
                    subscription,
                    ReadOptions.DEFAULTS,
                    null,
                    batch -> CompletableFuture.completedFuture(
                            stored.add(batch.events().get(0).getKey().order())))) {
                await().atMost(Run.PATIENCE).until(() -> back.isSubscribed() && !stored.isEmpty());
            }
        }
        assertThat(stored).containsOnly("PO-1");
    }
}
