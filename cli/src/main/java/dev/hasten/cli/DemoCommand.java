package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.cli.broker.Ports;
import dev.hasten.cli.terminal.Shell;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.expedite.ExpediteWorld;
import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.EventSender;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.replay.World;
import dev.hasten.controller.stream.Controller;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Format;
import dev.hasten.schemas.Wire;
import dev.hasten.server.http.Access;
import dev.hasten.server.http.HttpServer;
import dev.hasten.solver.Model;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpeditePolicy;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        description = {
            "See Hasten at work on a few hundred simulated orders.",
            "The orders go through a real Kafka broker and follow the advice. Their cost is then compared"
                    + " with that under the usual rules."
        },
        footer = "  hasten demo --keep")
final class DemoCommand extends Subcommand {
    private static final String MODEL = "sea-import.yaml";
    private static final int OPENING_DAYS = 12;
    private static final int USUAL_PORT = 8080;
    private static final Duration DAY = Duration.ofSeconds(5);

    @Option(
            names = "--orders",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "How many orders to simulate. Default: 300.")
    int orders = 300;

    @Option(
            names = "--seed",
            paramLabel = "S",
            description = "The seed of the random draws. The same seed gives the same result. Default: 1.")
    long seed = 1;

    @Option(names = "--json", description = "Print every decision, and then the comparison, as JSON objects.")
    boolean json;

    @Option(names = "--keep", description = "Then go on with new orders, a day every five seconds, until Ctrl-C.")
    boolean keep;

    @Option(
            names = "--port",
            paramLabel = "N",
            converter = Converters.Port.class,
            description = "The control tower's port. Default: 8080, or else a free one.")
    @Nullable
    Integer port;

    private final PrometheusMeterRegistry metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    /** Where a day's events go, and its decisions come from. */
    private record Feed(EventSender sender, TopicReader reader, Controller controller, DemoStory story) {}

    @Override
    void execute() {
        stop().heed();
        Policy policy = model().solve(SolveOptions.defaults());
        DemoStory story = new DemoStory(terminal(), json, policy);
        Path folder = temporaryFolder();
        try (HttpServer http = serve();
                EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0, EmbeddedBroker.NO_SYNC)) {
            StreamOptions options =
                    new StreamOptions(Settings.HISTORY.withStatuses(), Wire.JSON, folder.resolve("state"), 1);
            KafkaOptions.use(
                    new Cluster(broker.address(), "hasten", Map.of()),
                    cluster -> steer(cluster, Kinds.name(policy), options, http, story));
        } finally {
            delete(folder);
        }
        if (!json && !keep) {
            terminal()
                    .next(
                            "watch such orders in the control tower. README.md shows how to start from your own data",
                            Shell.hasten("demo", "--keep"));
        }
    }

    private HttpServer serve() {
        return new HttpServer(Ports.LOOPBACK, choosePort(), Access.OPEN, metrics, () -> true, Optional::empty, () -> 0);
    }

    /** The port that was asked for, or else the usual one if it is free, or else 0 for any free one. */
    private int choosePort() {
        if (port != null) {
            Ports.requireFree(Ports.LOOPBACK, port, "--port");
            return port;
        }
        return Ports.isFree(USUAL_PORT) ? USUAL_PORT : 0;
    }

    private void steer(Cluster cluster, NamedPolicy policy, StreamOptions options, HttpServer http, DemoStory story) {
        Topics topics = Topics.open(cluster, 2, null);
        try (Resources open = new Resources()) {
            PolicyTopic policies = open.add(new PolicyTopic(cluster), PolicyTopic::close);
            PolicyCache policyCache = new PolicyCache(policies::download);
            Controller controller = open.add(new Controller(topics, policyCache, options, metrics), Controller::close);
            Feed feed = new Feed(
                    open.add(new EventSender(topics), EventSender::close),
                    open.add(new TopicReader(cluster, Topic.DECISIONS), TopicReader::close),
                    controller,
                    story);
            policies.upload(policy);
            policies.activate(topics, List.of(policy), false);
            new Routes(topics, policies, policyCache, options, ReadOptions.DEFAULTS)
                    .serve(http, List.of(), metrics, open);
            String address = "http://" + Ports.LOOPBACK + ":" + http.port() + "/";
            terminal()
                    .note("The control tower is at " + address
                            + (keep ? "" : " while this runs; --keep keeps it going."));
            ExpeditePolicy expediting = (ExpeditePolicy) policy.policy();
            Instant end = runOrders(expediting, feed);
            if (keep) {
                terminal()
                        .note("New orders keep coming, a day every five seconds. Watch them at " + address
                                + " and stop with Ctrl-C.");
                keepFeeding(expediting, end, feed);
            }
        }
    }

    /** Runs the orders to their ends and compares their cost with the rules'. Returns the simulated time then. */
    private Instant runOrders(ExpeditePolicy policy, Feed feed) {
        feed.story.begin(orders);
        World world = ExpediteWorld.shared(
                policy, new World.Scenario(orders, openingsEachDay(), seed, SimulateCommand.START));
        while (!world.ended()) {
            day(world, feed);
        }
        List<Performance> results = new ArrayList<>(policy.compare(orders, seed, Progress.NONE));
        results.set(0, world.result());
        feed.story.end(results);
        return world.reviewTime();
    }

    private int openingsEachDay() {
        return (orders + OPENING_DAYS - 1) / OPENING_DAYS;
    }

    /** Opens new orders until Ctrl-C. The first days pass at once, so that the tower has something to show. */
    private void keepFeeding(ExpeditePolicy policy, Instant start, Feed feed) {
        World world = ExpediteWorld.shared(
                policy, new World.Scenario(Integer.MAX_VALUE, (openingsEachDay() + 1) / 2, seed + 1, start, "IM-"));
        try {
            for (int day = 0; stop().pause(day < OPENING_DAYS ? Duration.ZERO : DAY); day++) {
                day(world, feed);
            }
        } catch (CancellationException e) {
            terminal().flush();
        }
    }

    private void day(World world, Feed feed) {
        List<Event> events = world.advance();
        events.forEach(event -> feed.sender.send(event, Wire.JSON, null));
        feed.sender.tickAndWait(world.reviewTime(), () -> {
            stop().check();
            // This throws if the controller has failed, which would otherwise leave the demo waiting for ever.
            feed.controller.stopped().getNow(false);
        });
        List<Decision> decisions = new ArrayList<>();
        feed.reader.catchUp(record -> decisions.add(decode(record.value())));
        decisions.forEach(world::obey);
        feed.story.day(events.size(), decisions);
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
