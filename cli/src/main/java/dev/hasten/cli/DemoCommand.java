package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.replay.World;
import dev.hasten.controller.stream.Cluster;
import dev.hasten.controller.stream.Controller;
import dev.hasten.controller.stream.EventSender;
import dev.hasten.controller.stream.PolicyShelf;
import dev.hasten.controller.stream.PolicyTopic;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.controller.stream.Topic;
import dev.hasten.controller.stream.TopicReader;
import dev.hasten.controller.stream.Topics;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Format;
import dev.hasten.schemas.Wire;
import dev.hasten.solver.Model;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = "Steer a few hundred simulated orders through a real Kafka broker, and compare the cost.")
final class DemoCommand extends Subcommand {
    private static final String MODEL = "raincoat.yaml";
    private static final int OPENING_DAYS = 12;

    @Option(names = "--orders", paramLabel = "N", converter = Converters.Count.class, description = "Default: 300.")
    int orders = 300;

    @Option(names = "--seed", paramLabel = "S", description = "Default: 1.")
    long seed = 1;

    @Option(names = "--json", description = "Print every decision, and then the comparison, as JSON objects.")
    boolean json;

    @Override
    void execute() {
        stop().heed();
        Policy policy = model().solve(SolveOptions.defaults());
        DemoStory story = new DemoStory(terminal(), json, policy.model());
        story.begin(orders);
        World world = Kinds.world(
                policy,
                new World.Scenario(orders, (orders + OPENING_DAYS - 1) / OPENING_DAYS, seed, SimulateCommand.START));
        Path folder = temporaryFolder();
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            StreamOptions options = new StreamOptions(Settings.HISTORY, Wire.JSON, folder.resolve("state"), 1);
            KafkaOptions.use(
                    new Cluster(broker.address(), "hasten", Map.of()),
                    cluster -> steer(cluster, Kinds.name(policy), options, world, story));
            List<Performance> results = new ArrayList<>(policy.compare(orders, seed, Progress.NONE));
            results.set(0, world.result());
            story.end(results);
        } finally {
            delete(folder);
        }
    }

    private void steer(Cluster cluster, NamedPolicy policy, StreamOptions options, World world, DemoStory story) {
        Topics topics = Topics.open(cluster, 2, null);
        try (PolicyTopic policies = new PolicyTopic(cluster);
                Controller controller = new Controller(
                        topics, new PolicyShelf(policies::download), options, new SimpleMeterRegistry());
                EventSender sender = new EventSender(topics);
                TopicReader reader = new TopicReader(cluster, Topic.DECISIONS)) {
            policies.upload(policy);
            policies.activate(topics, List.of(policy), false);
            while (!world.ended()) {
                List<Event> events = world.advance();
                events.forEach(event -> sender.send(event, Wire.JSON, null));
                sender.tickAndWait(world.reviewTime(), () -> {
                    stop().check();
                    controller.stopped().getNow(false);
                });
                List<Decision> decisions = new ArrayList<>();
                reader.catchUp(record -> decisions.add(decode(record.value())));
                decisions.forEach(world::obey);
                story.day(events.size(), decisions);
            }
        }
    }

    private static Decision decode(byte[] record) {
        try {
            return Format.decode(record, Decision.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Model model() {
        try (InputStream in = requireNonNull(DemoCommand.class.getResourceAsStream("demo/" + MODEL))) {
            return Models.parse(new String(in.readAllBytes(), UTF_8), MODEL);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path temporaryFolder() {
        try {
            return Files.createTempDirectory("hasten-demo-");
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "The demo needs a temporary folder: " + e.getMessage() + ". Set java.io.tmpdir.", e);
        }
    }

    private void delete(Path folder) {
        try {
            Utils.delete(folder.toFile());
        } catch (IOException e) {
            terminal().warn(folder + " could not be deleted: " + e.getMessage());
        }
    }
}
