package dev.hasten.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The last release runs half of a log, and this version the rest, on the same data folder. */
@Tag("release")
class UpgradeTest {
    private static final Path MODEL = Run.REFERENCE.resolve("tracking/jacket.yaml");

    /** What consumers act on. Figures are left out, since a version may correct them. */
    private static List<String> commands(List<JsonNode> decisions) {
        return decisions.stream()
                .map(decision -> decision.get("id") + " " + decision.get("commands"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void ordersGoOnWithNoDecisionLostOrRepeated(boolean offsetsExpired, @TempDir Path folder) throws Exception {
        Installation released = Installation.named("released.script", folder);
        Installation current = Installation.named("archive.script", folder);
        List<String> log = Files.readAllLines(Run.REFERENCE.resolve("tracking/events.jsonl")).stream()
                .sorted(Comparator.comparing(UpgradeTest::time))
                .toList();
        Instant middle = time(log.get(log.size() / 2));
        Files.write(folder.resolve("all.jsonl"), log);
        Files.write(
                folder.resolve("rest.jsonl"),
                log.stream().filter(line -> time(line).isAfter(middle)).toList());

        List<JsonNode> rejected;
        List<JsonNode> before;
        try (Installation.Running old = released.start(MODEL, "--clock", "events")) {
            released.run("send", "all.jsonl", "--until", middle, "--wait", "--kafka", old.kafka());
            before = released.json("watch", "--no-follow", "--json", "--kafka", old.kafka());
            rejected = released.json("watch", "--rejected", "--no-follow", "--json", "--kafka", old.kafka());
        }
        if (offsetsExpired) {
            try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("hasten-data/kafka"), 0);
                    Outsider client = new Outsider(broker.address(), folder)) {
                client.forgetOffsets("hasten.controller");
            }
        }
        try (Installation.Running run = current.start("--clock", "events")) {
            current.run("send", "rest.jsonl", "--wait", "--kafka", run.kafka());
            List<JsonNode> live = current.json("watch", "--no-follow", "--json", "--kafka", run.kafka());
            assertGoesOn(before, live, current.json("replay", MODEL, "all.jsonl", "--json"));
            assertThat(current.json("watch", "--rejected", "--no-follow", "--json", "--kafka", run.kafka()))
                    .isEqualTo(rejected);
            JsonNode last = live.get(live.size() - 1);
            run.waitFor(
                    "/v1/orders/" + last.get("order").asText(), last.get("id").asText());
        }
    }

    /** A version may correct decisions, so an order that the last release began need not get those of a replay. */
    private static void assertGoesOn(List<JsonNode> before, List<JsonNode> live, List<JsonNode> replayed)
            throws IOException {
        Map<String, List<JsonNode>> earlier = Outsider.byOrder(before);
        Map<String, List<JsonNode>> afresh = Outsider.byOrder(replayed);
        assertThat(earlier).isNotEmpty();
        Map<String, List<JsonNode>> later = Outsider.byOrder(live);
        assertThat(later).containsOnlyKeys(afresh.keySet());
        for (String order : later.keySet()) {
            List<JsonNode> decisions = later.get(order);
            List<JsonNode> known = earlier.getOrDefault(order, afresh.get(order));
            assertThat(commands(decisions)).startsWith(commands(known).toArray(String[]::new));
            assertEachCommandsWhatChanged(decisions);
            assertThat(outcome(decisions)).isEqualTo(outcome(afresh.get(order)));
        }
    }

    private static void assertEachCommandsWhatChanged(List<JsonNode> decisions) throws IOException {
        Map<String, String> plan = Map.of();
        long sequence = 0;
        for (JsonNode json : decisions) {
            Decision decision = Json.read(json, Decision.class);
            Map<String, String> changes = new HashMap<>(decision.snapshot().plan());
            changes.entrySet().removeAll(plan.entrySet());
            assertThat(decision.snapshot().sequence()).isEqualTo(++sequence);
            assertThat(decision.commands().stream()
                            .filter(command -> !command.action().equals("chase"))
                            .collect(Collectors.toMap(Command::activity, Command::action)))
                    .as(decision.snapshot().id())
                    .isEqualTo(changes);
            plan = decision.snapshot().plan();
        }
    }

    private static String outcome(List<JsonNode> decisions) {
        JsonNode last = decisions.get(decisions.size() - 1);
        return last.get("phase") + " " + last.get("ended");
    }

    private static Instant time(String event) {
        return Times.parse(Run.parse(event).get("time").asText(), null);
    }
}
