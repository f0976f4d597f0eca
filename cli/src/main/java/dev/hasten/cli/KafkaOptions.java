package dev.hasten.cli;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.kafka.Cluster;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.schemas.Format;
import dev.hasten.schemas.SchemaRegistry;
import dev.hasten.schemas.Spelling;
import dev.hasten.schemas.Wire;
import java.io.IOException;
import java.io.StringReader;
import java.net.URI;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that use Kafka. */
final class KafkaOptions {
    static final int USUAL_PORT = 9092;

    private static final Pattern SERVERS = Pattern.compile("[^,\\s]+:\\d{1,5}(\\s*,\\s*[^,\\s]+:\\d{1,5})*");
    private static final Pattern PREFIX = Pattern.compile("[\\w.-]{1,200}");

    @Option(
            names = "--kafka",
            paramLabel = "HOST:PORT",
            description = "The Kafka cluster. Default: localhost:9092, or for `run` the embedded broker.")
    @Nullable
    String servers;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "A properties file for every Kafka client, such as SASL and TLS settings.")
    @Nullable
    Path config;

    @Option(
            names = "--prefix",
            paramLabel = "NAME",
            description = "What the topics' names start with. Default: hasten.")
    String prefix = "hasten";

    @Option(
            names = "--schema-registry",
            paramLabel = "URL",
            description =
                    "Read and write Avro in this registry's framing. Its login goes in HASTEN_SCHEMA_REGISTRY_LOGIN.")
    @Nullable
    String registry;

    /** The reading options, with the zone of the active models' calendars if the user gave no zone. */
    static ReadOptions withActiveZone(Cluster cluster, ReadOptions reading) {
        try (PolicyTopic policies = new PolicyTopic(cluster)) {
            return reading.orZoneOf(policies.timings());
        }
    }

    /** How messages are written and read. */
    Wire wire(Subcommand command, Format format, @Nullable ZoneId zone) {
        if (registry == null) {
            return new Wire(format, null, zone);
        }
        URI address = Converters.address(registry, "http", "https")
                .orElseThrow(() -> command.badUsage("--schema-registry must be like https://HOST:8081."
                        + " Put USER:PASSWORD in HASTEN_SCHEMA_REGISTRY_LOGIN."));
        return new Wire(
                format,
                new SchemaRegistry(
                        address,
                        Secrets.named("HASTEN_SCHEMA_REGISTRY_LOGIN", command.environment()),
                        command.terminal()::warn),
                zone);
    }

    /** Checks the options, and says where Kafka is: at --kafka, or else at {@code fallback}. */
    Cluster cluster(Subcommand command, String fallback) {
        if (servers != null && !SERVERS.matcher(servers).matches()) {
            throw command.badUsage("--kafka: " + Spelling.quote(servers)
                    + " is not an address. Write HOST:PORT, such as localhost:9092.");
        }
        if (!PREFIX.matcher(prefix).matches()) {
            throw command.badUsage("--prefix: " + Spelling.quote(prefix)
                    + " cannot start a topic's name. Use letters, digits, `.`, `_` and `-`.");
        }
        return new Cluster(requireNonNullElse(servers, fallback), prefix.replaceFirst("\\.$", ""), settings());
    }

    /** Does something with the cluster, and explains any failure of a Kafka client. */
    void use(Subcommand command, Consumer<Cluster> action) {
        use(cluster(command, "localhost:" + USUAL_PORT), action);
    }

    static void use(Cluster cluster, Consumer<Cluster> action) {
        try {
            action.accept(cluster);
        } catch (KafkaException e) {
            throw cluster.explain(e);
        }
    }

    private Map<String, String> settings() {
        if (config == null) {
            return Map.of();
        }
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(Files.readString(config).replaceFirst("^\uFEFF", "")));
        } catch (CharacterCodingException | IllegalArgumentException e) {
            throw new BadFileException(
                    config.toString(), "This is not a properties file. Save it as UTF-8, and double each backslash.");
        } catch (IOException e) {
            throw BadFileException.of(config, e);
        }
        return properties.stringPropertyNames().stream()
                .collect(Collectors.toMap(name -> name, properties::getProperty));
    }
}
