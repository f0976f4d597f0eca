package dev.hasten.cli;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.mapping.Mapping;
import dev.hasten.ingest.mqtt.MqttSource;
import dev.hasten.server.http.Access;
import dev.hasten.server.http.HttpServer;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code run} for what it is connected to: HTTP, feeds, MQTT, webhooks and people. */
final class ConnectorOptions {

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            description = "The address on which the tower and the HTTP routes listen. Default: 127.0.0.1. Any"
                    + " address that others can reach needs HASTEN_TOKEN or --access.")
    String host = "127.0.0.1";

    @Option(
            names = "--port",
            paramLabel = "N",
            converter = Converters.Port.class,
            description = "The port of the tower and the HTTP routes. Default: 8080.")
    int port = 8080;

    @Option(
            names = "--mqtt",
            paramLabel = "URL",
            description =
                    "Take events from this broker: mqtt://HOST:PORT or mqtts://. Its login goes in HASTEN_MQTT_LOGIN.")
    @Nullable
    String mqtt;

    @Option(
            names = "--mqtt-topic",
            paramLabel = "FILTER",
            description = "The MQTT topics to subscribe to. Default: the mapping's topics, or else hasten/events/#.")
    List<String> mqttTopics = new ArrayList<>();

    @Option(
            names = "--mqtt-client",
            paramLabel = "ID",
            description = "Names the MQTT session; each instance needs its own. Default: the prefix.")
    @Nullable
    String mqttClient;

    @Option(names = "--webhooks", paramLabel = "FILE", description = "Deliver decisions to the endpoints in this file.")
    @Nullable
    Path webhooks;

    @Option(
            names = "--notify",
            paramLabel = "FILE",
            description = "Tell people by Slack, Teams or e-mail, as this file says.")
    @Nullable
    Path notify;

    @Option(
            names = "--access",
            paramLabel = "FILE",
            description = "Let in the named tokens and the login proxy of this file, each with a role.")
    @Nullable
    Path access;

    @Option(
            names = "--senders",
            paramLabel = "FILE",
            description = "Give each carrier or partner in this file its own route, mapping and signature check.")
    @Nullable
    Path senders;

    @Option(
            names = "--source",
            paramLabel = "TOPIC",
            description = "Read this Kafka topic of your own through --mapping. May be repeated.")
    Set<String> sources = new LinkedHashSet<>();

    @Option(
            names = "--watch",
            paramLabel = "DIR",
            description = "Read each file that appears or changes in this folder through --mapping. May be repeated.")
    Set<Path> folders = new LinkedHashSet<>();

    /** Reads and checks the files and folders that these options name. */
    Connections.Plan plan(Subcommand command, ReadOptions options, String prefix) {
        for (Path folder : folders) {
            if (!Files.isDirectory(folder)) {
                throw command.badUsage("--watch: " + folder + " is not a folder. Make it first.");
            }
        }
        Map<String, String> environment = command.environment();
        return new Connections.Plan(
                options,
                webhooks == null ? List.of() : WebhookFile.read(webhooks, options, environment),
                notify == null ? List.of() : NotifyFile.read(notify, options, environment),
                senders == null ? List.of() : SendersFile.read(senders, options, environment),
                subscription(command, options.mapping(), prefix),
                sources,
                folders);
    }

    /** Who may use the HTTP routes. They are open to all only where just this machine can reach them. */
    Access access(Subcommand command, ReadOptions options) {
        String token = Secrets.named("HASTEN_TOKEN", command.environment());
        boolean openToOthers = token == null && access == null && !HttpServer.isLoopback(host);
        boolean weakToken = token != null && token.length() < AccessFile.LEAST_SECRET;
        if (openToOthers || weakToken) {
            throw command.badUsage("HTTP on " + host + " needs a token of at least 16 characters."
                    + " Put one in HASTEN_TOKEN, or in a file named by HASTEN_TOKEN_FILE.");
        }
        if (access != null) {
            return AccessFile.read(access, options, command.environment(), token);
        }
        return token == null
                ? Access.OPEN
                : new Access(List.of(new Access.Token(token, new Access.Login(null, Access.Role.APPROVE))), null);
    }

    private Optional<MqttSource.Subscription> subscription(Subcommand command, Mapping mapping, String prefix) {
        if (mqtt == null) {
            return Optional.empty();
        }
        URI broker = Converters.address(
                        mqtt.replaceFirst("^tcp:", "mqtt:").replaceFirst("^ssl:", "mqtts:"), "mqtt", "mqtts")
                .orElseThrow(() -> command.badUsage(
                        "--mqtt must be like mqtt://HOST:1883. Put USER:PASSWORD in HASTEN_MQTT_LOGIN."));
        List<String> filters = Stream.of(mqttTopics, mapping.filters(), List.of("hasten/events/#"))
                .filter(list -> !list.isEmpty())
                .findFirst()
                .orElseThrow();
        try {
            return Optional.of(new MqttSource.Subscription(
                    broker,
                    requireNonNullElse(mqttClient, prefix),
                    filters,
                    Secrets.named("HASTEN_MQTT_LOGIN", command.environment())));
        } catch (IllegalArgumentException e) {
            throw command.badUsage("--mqtt-topic: " + e.getMessage());
        }
    }
}
