package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Uses every library of the unpacked archive. */
@Tag("release")
class ArchiveTest {
    private Installation hasten;
    private Path home;

    @BeforeEach
    void find(@TempDir Path folder) throws IOException {
        hasten = Installation.named("archive.script", folder);
        home = hasten.script().toRealPath().getParent().getParent();
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    static List<String> models() throws IOException {
        return files(Run.MODELS).stream()
                .map(file -> file.getFileName().toString())
                .toList();
    }

    static List<Path> schedules() throws IOException {
        return files(Run.ROOT.resolve("cli/src/test/resources/schedules"));
    }

    @Test
    void theManifestNamesJustTheJarsThatAreThereAndThatTheTestsUse() throws IOException {
        List<String> jars = files(home.resolve("lib")).stream()
                .map(jar -> jar.getFileName().toString())
                .toList();
        try (JarFile jar = new JarFile(home.resolve("hasten.jar").toFile())) {
            String classPath = jar.getManifest().getMainAttributes().getValue("Class-Path");
            List<String> named = List.of(classPath.replace("lib/", "").split(" "));
            // An archive for one platform leaves out OR-Tools for the four others.
            int leftOut = Files.exists(home.resolve("platform")) ? 4 : 0;

            assertThat(named).containsAll(jars);
            assertThat(named)
                    .filteredOn(name -> !jars.contains(name))
                    .hasSize(leftOut)
                    .allMatch(name -> name.matches("ortools-(linux|darwin|win32)-.*"));
        }
        assertThat(System.getProperty("java.class.path"))
                .contains(
                        jars.stream().filter(jar -> !jar.startsWith("hasten-")).toList());
    }

    @ParameterizedTest
    @MethodSource("models")
    void everyExampleIsSolvedAndDrawn(String name) throws Exception {
        Path model = home.resolve("examples/models").resolve(name);
        assertThat(hasten.json("solve", model, "--report", "model.html", "--json")
                        .get(0)
                        .get("value"))
                .isEqualTo(Run.of("solve", model, "--json").json().get(0).get("value"));
        assertThat(hasten.folder().resolve("model.html")).content(UTF_8).contains("</html>");
    }

    /** Each has a task of two days, and after it one of three. */
    @ParameterizedTest
    @MethodSource("schedules")
    void everyFormOfScheduleIsImported(Path schedule) throws Exception {
        hasten.run("import", schedule, "-o", "model.yaml");
        assertThat(Run.of("check", hasten.folder().resolve("model.yaml"), "--json")
                        .json()
                        .get(0)
                        .get("criticalPath")
                        .asDouble())
                .isCloseTo(5, within(0.01));
    }

    @Test
    void aBinaryProjectFileIsImported() throws Exception {
        Path file = Run.data("planner-files").resolve("mpp/SoftwareDevelopmentPlan.mpp");
        assertThat(hasten.run("import", file))
                .isEqualTo(Run.of("import", file).out())
                .contains("activities:");
    }

    @Test
    void aSensorsMessageReachesTheTowerAndAWebhook() throws Exception {
        Path folder = hasten.folder();
        Files.writeString(folder.resolve("secret"), Base64.getEncoder().encodeToString(new byte[32]));
        try (Mosquitto mqtt = new Mosquitto(folder);
                Receiver receiver = new Receiver();
                Browser browser = new Browser()) {
            Files.writeString(
                    folder.resolve("hooks.yaml"),
                    "webhooks: [{name: erp, secretFile: secret, url: '" + receiver.url() + "/erp'}]");
            try (Installation.Running run = hasten.start(
                    home.resolve("examples/models"),
                    "--format",
                    "avro",
                    "--mapping",
                    home.resolve("examples/mapping.yaml"),
                    "--mqtt",
                    mqtt.url(),
                    "--webhooks",
                    "hooks.yaml")) {
                run.waitFor("/metrics", "hasten_mqtt_connected 1.0");
                Files.writeString(folder.resolve("log.jsonl"), Outsider.event("PO-1", "opened", "'model':'bicycle'"));
                hasten.run("send", "log.jsonl", "--kafka", run.kafka());
                mqtt.publish("shop/PO-1/frame/percent", "100");

                await().atMost(Run.PATIENCE)
                        .until(() -> receiver.requests.toString().contains("\"activity\":\"paint\""));
                run.waitFor("/v1/orders/PO-1", "paint");
                browser.open(run.http().resolve("/#work?view=all"))
                        .sees(".work", "PO-1")
                        .follow("PO-1")
                        .sees(".events", "Frame at 100%")
                        .leave();
            }
        }
    }

    @Test
    void realAirFreightThroughTheEmbeddedBrokerGivesReplaysDecisions() throws Exception {
        Path models = Run.data("cargo2000").resolve("models");
        Path log = Run.firstAirShipments(400, hasten.folder());
        try (Installation.Running run = hasten.start(models, "--clock", "events", "--shadow")) {
            hasten.run("send", log, "--wait", "--kafka", run.kafka());
            Map<String, List<JsonNode>> live =
                    Outsider.byOrder(hasten.json("watch", "--no-follow", "--json", "--kafka", run.kafka()));
            Map<String, List<JsonNode>> replayed =
                    Outsider.byOrder(hasten.json("replay", models, log, "--shadow", "--json"));
            assertThat(live).hasSize(400);
            replayed.forEach((order, decisions) -> assertThat(live.get(order)).isEqualTo(decisions));
        }
    }
}
