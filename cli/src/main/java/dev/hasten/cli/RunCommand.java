package dev.hasten.cli;

import dev.hasten.cli.broker.EmbeddedBroker;
import dev.hasten.cli.broker.Ports;
import dev.hasten.cli.terminal.Shell;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.PolicyCache;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.stream.Controller;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.schemas.Format;
import dev.hasten.schemas.Spelling;
import dev.hasten.schemas.Wire;
import dev.hasten.server.http.Access;
import dev.hasten.server.http.HttpServer;
import dev.hasten.server.index.Index;
import dev.hasten.solver.PolicyFile;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "run",
        description = {
            "Follow live orders, and serve the control tower.",
            "It starts a Kafka broker of its own, unless --kafka names yours. Ctrl-C stops it, and the next"
                    + " run goes on from there."
        },
        footer = "  hasten run examples/models")
final class RunCommand extends Subcommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "MODELS",
            description = "A model, a policy, or a folder of them. Those with no active policy yet are published.")
    @Nullable
    Path models;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where the embedded broker and the local state are kept. Default: hasten-data.")
    Path data = Path.of("hasten-data");

    @Option(
            names = "--broker-port",
            paramLabel = "N",
            converter = Converters.Port.class,
            description = "The embedded broker's port. Default: 9092.")
    int brokerPort = KafkaOptions.USUAL_PORT;

    @Option(
            names = "--clock",
            paramLabel = "wall|events",
            description = "wall follows real time. events follows the times in the events, which suits history."
                    + " Default: wall.")
    Settings.Clock clock = Settings.Clock.WALL;

    @Option(
            names = "--format",
            paramLabel = "json|avro",
            description = "The format in which decisions and status records are published. Default: json.")
    Format format = Format.JSON;

    @Option(
            names = "--partitions",
            paramLabel = "N",
            converter = Converters.Few.class,
            description = "How many partitions a new topic gets. Default: 4.")
    int partitions = Topics.DEFAULT_PARTITIONS;

    @Option(
            names = "--retention",
            paramLabel = "DURATION",
            description = "How long events, decisions and rejections are kept. Default: for ever.")
    @Nullable
    Duration retention;

    @Option(
            names = "--threads",
            paramLabel = "N",
            converter = Converters.Few.class,
            description = "The threads that process partitions. Default: 1.")
    int threads = 1;

    @Option(
            names = "--no-sync",
            description = "Let the embedded broker acknowledge records before they are on disk. That is faster, for"
                    + " history that can be sent again; a power cut may then lose the data.")
    boolean noSync;

    @Option(
            names = "--skip-lost",
            description = "Go on although Kafka has deleted events, source records or decisions that were never read.")
    boolean skipLost;

    @Mixin
    EngineOptions engine;

    @Mixin
    SolveLimit timeLimit;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    EventOptions files;

    @Mixin
    ConnectorOptions connectors;

    private final PrometheusMeterRegistry metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private volatile @Nullable Controller controller;
    private volatile @Nullable Index index;
    private volatile boolean solving;

    @Override
    void execute() {
        ReadOptions reading = files.read(terminal());
        List<ModelFile> modelFiles = models == null ? List.of() : Models.openAll(models, reading);
        Cluster named = kafka.cluster(this, "");
        Wire wire = kafka.wire(this, format, files.zone);
        Access access = connectors.access(this, reading);
        if (noSync && kafka.servers != null) {
            throw badUsage("--no-sync is for the embedded broker. Leave it out with --kafka.");
        }
        Connections.Plan plan = connectors.plan(this, reading, named.prefix());
        stop().heed();
        try (DataFolder folder = new DataFolder(data);
                HttpServer http = serve(access);
                EmbeddedBroker broker = startBroker(folder)) {
            Cluster cluster = broker == null ? named : new Cluster(broker.address(), named.prefix(), named.settings());
            StreamOptions options = new StreamOptions(
                    engine.settings(clock, true), wire, folder.state(), threads, skipLost, terminal()::warn);
            KafkaOptions.use(cluster, same -> control(cluster, modelFiles, options, plan, http, folder));
        }
    }

    /** Null if --kafka names a cluster. */
    private @Nullable EmbeddedBroker startBroker(DataFolder folder) {
        if (kafka.servers != null) {
            return null;
        }
        return EmbeddedBroker.start(folder.broker(), brokerPort, noSync ? EmbeddedBroker.NO_SYNC : Map.of());
    }

    private HttpServer serve(Access access) {
        Ports.requireFree(connectors.host, connectors.port, "--port");
        new JvmMemoryMetrics().bindTo(metrics);
        return new HttpServer(
                connectors.host, connectors.port, access, metrics, this::isLive, this::trouble, this::backlog);
    }

    private boolean isLive() {
        Controller current = controller;
        return current == null || !current.stopped().isDone();
    }

    private Optional<String> trouble() {
        Controller current = controller;
        if (current != null) {
            return current.trouble().or(() -> Optional.ofNullable(index).flatMap(Index::trouble));
        }
        String detail = solving ? " It is solving its models, and shows its progress in its terminal." : "";
        return Optional.of("The controller is starting." + detail);
    }

    private long backlog() {
        Controller current = controller;
        return current == null ? 0 : current.backlog();
    }

    /** Starts the routes, the connections and the controller, and returns once they are stopped. */
    private void control(
            Cluster cluster,
            List<ModelFile> modelFiles,
            StreamOptions given,
            Connections.Plan plan,
            HttpServer http,
            DataFolder folder) {
        try (PolicyTopic policies = new PolicyTopic(cluster);
                Resources connected = new Resources()) {
            PolicyCache policyCache = new PolicyCache(policies::download);
            Topics topics = publishNewModels(cluster, modelFiles, policies, policyCache);
            Map<String, PolicyTopic.Activation> active = policies.active();
            active.values().forEach(activation -> policyCache.preload(activation.policy()));
            stop().check();
            ReadOptions reading = plan.reading().orZoneOf(policies.timings());
            StreamOptions options = given.with(new Wire(format, given.wire().registry(), reading.zone()));
            Routes routes = new Routes(topics, policies, policyCache, options, reading);
            Routes.Shared shared = routes.serve(http, plan.senders(), metrics, connected);
            index = shared.index();
            Connections connections = new Connections(routes, plan, metrics, terminal(), connected);
            CompletableFuture<?> failed = connections.start(shared, folder);
            try (Controller started = new Controller(topics, policyCache, options, metrics)) {
                controller = started;
                if (stop().await(CompletableFuture.anyOf(started.running(), failed))) {
                    announce(cluster, http, active.keySet());
                    ClassCache.succeeded();
                    stop().await(CompletableFuture.anyOf(started.stopped(), failed));
                }
            }
        }
    }

    /** Solves and activates the models that have no policy yet, and opens the topics. */
    private Topics publishNewModels(
            Cluster cluster, List<ModelFile> modelFiles, PolicyTopic policies, PolicyCache policyCache) {
        solving = true;
        List<NamedPolicy> fresh = unpublished(modelFiles, policies.active()).stream()
                .map(this::preparedPolicyOf)
                .toList();
        solving = false;
        for (NamedPolicy policy : fresh) {
            policies.upload(policy);
            policyCache.put(policy);
        }
        Topics topics = Topics.open(cluster, partitions, retention);
        topics.secure(terminal()::warn);
        policies.activate(topics, fresh, false);
        return topics;
    }

    /** The models that have no active policy. The others keep theirs, so a restart with an old file undoes nothing. */
    private List<ModelFile> unpublished(List<ModelFile> modelFiles, Map<String, PolicyTopic.Activation> active) {
        for (ModelFile file : modelFiles) {
            PolicyTopic.Activation current = active.get(file.model().name());
            if (current != null && !current.fingerprint().equals(PolicyFile.fingerprint(file.model()))) {
                terminal()
                        .warn(file.path() + " differs from the active policy of " + Spelling.quote(current.model())
                                + ", which stays. To use the file, run `"
                                + Shell.hasten("publish", file.path(), given(kafka)) + "`.");
            }
        }
        return modelFiles.stream()
                .filter(file -> !active.containsKey(file.model().name()))
                .toList();
    }

    private void announce(Cluster cluster, HttpServer http, Set<String> active) {
        String tower = "http://" + connectors.host + ":" + http.port() + "/";
        List<String> toKafka = new ArrayList<>(given(kafka));
        if (kafka.servers == null && brokerPort != KafkaOptions.USUAL_PORT) {
            toKafka.addAll(List.of("--kafka", cluster.servers()));
        }
        Terminal terminal = terminal();
        terminal.note("Hasten is ready. Ctrl-C stops it.");
        terminal.note("  Kafka      " + cluster.servers()
                + (kafka.servers == null ? " (embedded, kept in " + data + ")" : ""));
        terminal.note("  Events     " + cluster.name(Topic.EVENTS));
        terminal.note("  Decisions  " + cluster.name(Topic.DECISIONS));
        terminal.note("  HTTP       " + tower + " is the control tower");
        terminal.note("  Models     " + (active.isEmpty() ? "none yet" : String.join(", ", active)));
        if (active.isEmpty()) {
            terminal.next("publish your models from a second terminal", Shell.hasten("publish", "MODELS", toKafka));
        } else {
            terminal.next(
                    "open " + tower + " in a browser. To send a file of events, use a second terminal",
                    Shell.hasten("send", "FILE", toKafka));
        }
    }
}
