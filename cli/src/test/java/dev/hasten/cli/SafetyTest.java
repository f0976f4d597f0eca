package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.cli.broker.Ports;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SafetyTest {
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule"
            + " required username=\"hasten\" password=\"open-sesame\"";
    private static final String TOKEN = "a-token-of-some-length";

    @TempDir
    Path folder;

    private void assertWrongSettingsAreRefused(String config, Map<String, String> environment) throws IOException {
        for (String wrong : List.of(
                config.replace("ssl.truststore", "#"),
                config.replace("sesame", "barley"),
                config.replace("password=\"open-sesame\"", "open-sesame"))) {
            Files.writeString(folder.resolve("client.properties"), wrong);
            Run refused = Run.with(environment, "watch", "--no-follow");
            assertThat(refused.status()).isEqualTo(1);
            assertThat(refused.err()).contains("--kafka-config").doesNotContain("open-");
        }
    }

    private String selfSignedKeys() throws Exception {
        String keys = folder.resolve("keys.p12").toString();
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", keys));
        command.addAll(List.of(
                "-genkeypair -keyalg EC -dname CN=broker -ext san=ip:127.0.0.1 -storepass store-pass".split(" ")));
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
        return keys;
    }

    @Test
    void anotherAddressThanLoopbackNeedsAToken() {
        Run run = Run.of("run", "--host", "0.0.0.0", "--data", folder);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("HASTEN_TOKEN");
    }

    @Test
    void saslAndTlsReachEveryClientAndHttpSaysWhenKafkaIsAway() throws Exception {
        int port = Ports.free();
        String keys = selfSignedKeys();
        Map<String, String> sasl = Map.of(
                "listener.security.protocol.map", "CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT",
                "ssl.keystore.location", keys,
                "ssl.keystore.password", "store-pass",
                "ssl.truststore.location", keys,
                "ssl.truststore.password", "store-pass",
                "sasl.enabled.mechanisms", "PLAIN",
                "sasl.mechanism.inter.broker.protocol", "PLAIN",
                "listener.name.clients.plain.sasl.jaas.config", LOGIN + " user_hasten=\"open-sesame\";");
        String config = "security.protocol=SASL_SSL\nsasl.mechanism=PLAIN\nsasl.jaas.config=" + LOGIN
                + ";\nssl.truststore.password=store-pass\nssl.truststore.location=" + keys + "\n";
        Map<String, String> environment = new HashMap<>(Map.of(
                "HASTEN_KAFKA", "127.0.0.1:" + port,
                "HASTEN_KAFKA_CONFIG",
                        Files.writeString(folder.resolve("client.properties"), config)
                                .toString(),
                "HASTEN_TOKEN_FILE",
                        Files.writeString(folder.resolve("token"), TOKEN).toString(),
                "SECRET", Base64.getEncoder().encodeToString(new byte[32])));
        String[] bearer = {"Authorization", "Bearer " + TOKEN};
        EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), port, sasl);
        try (Receiver receiver = new Receiver()) {
            Path hooks = Files.writeString(
                    folder.resolve("hooks.yaml"),
                    "webhooks: [{name: erp, secretEnv: SECRET, url: '" + receiver.url() + "/erp'}]");
            try (Run run = Run.controllerWith(
                    environment, Run.MODELS, "--data", folder.resolve("data"), "--webhooks", hooks)) {
                String opened = Outsider.event("PO-1", "opened", "'model':'bicycle'");
                assertThat(run.post("/v1/events", opened).statusCode()).isEqualTo(401);
                assertThat(run.get("/health/live").statusCode()).isEqualTo(200);
                assertThat(run.post("/v1/events", opened, bearer).statusCode()).isEqualTo(202);
                receiver.waitFor("/erp", 1);
                assertThat(Run.with(environment, "replay", "--from-kafka", "--json")
                                .json())
                        .hasSize(1)
                        .isEqualTo(Run.with(environment, "watch", "--no-follow", "--json")
                                .json());
                broker.close();
                String completed = Outsider.event("PO-1", "completed", "'activity':'frame'");
                HttpResponse<String> away = run.post("/v1/events", completed, bearer);
                assertThat(away.statusCode()).isEqualTo(503);
                assertThat(away.headers().firstValue("Retry-After")).isPresent();
                broker = EmbeddedBroker.start(folder.resolve("kafka"), port, sasl);
                await().atMost(Run.PATIENCE)
                        .until(() -> run.post("/v1/events", completed, bearer).statusCode() == 202);
                await().atMost(Run.PATIENCE)
                        .until(() -> receiver.requests.stream()
                                .anyMatch(request -> request.body().contains("paint")));
                assertThat(run.err()).doesNotContain("open-sesame", TOKEN);
            }
            assertWrongSettingsAreRefused(config, environment);
        } finally {
            broker.close();
        }
    }
}
