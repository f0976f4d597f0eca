package dev.hasten.cli;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.cli.terminal.Shell;
import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.kafka.EventSender;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "resend",
        description = {
            "Send rejected events again, once the cause is mended.",
            "An event that has been accepted in the meantime changes nothing."
        },
        footer = "  hasten resend --code unknown-model")
final class ResendCommand extends Subcommand {
    /** The origin of a Kafka record, such as {@code hasten.events-2@517}. */
    private static final Pattern KAFKA_RECORD = Pattern.compile(".*-\\d+@\\d+.*");

    @Option(
            names = "--code",
            paramLabel = "CODE",
            description = "Send only the events that were rejected with this code, such as unknown-model.")
    @Nullable
    String code;

    @Option(names = "--order", paramLabel = "ID", description = "Send only the events of this order.")
    @Nullable
    String order;

    @Option(names = "--json", description = "Print the counts as a JSON object.")
    boolean json;

    @Mixin
    KafkaOptions kafka;

    private final Set<String> sent = new HashSet<>();
    private long skipped;

    record Counts(long sent, long skipped) {}

    @Override
    void execute() {
        List<String> codes =
                Arrays.stream(Rejection.Code.values()).map(Object::toString).toList();
        if (code != null && !codes.contains(code)) {
            throw badUsage("--code: " + Spelling.quote(code) + " is not a code." + Spelling.suggest(code, codes));
        }
        kafka.use(this, cluster -> {
            List<Rejection> rejections = new ArrayList<>();
            try (TopicReader reader = new TopicReader(cluster, Topic.REJECTED);
                    EventSender sender = new EventSender(Topics.existing(cluster))) {
                // Every rejection is read before any is sent. Otherwise an event that is rejected again would be
                // read again.
                reader.catchUp(
                        record -> read(record.value()).filter(this::wanted).ifPresent(rejections::add));
                rejections.forEach(rejection -> resend(rejection, sender));
                sender.flush();
            }
        });
        terminal()
                .print(
                        new Counts(sent.size(), skipped),
                        json,
                        () -> Words.count(sent.size(), "event") + " sent again; " + Words.number((double) skipped)
                                + " cannot be, and must be corrected at their source.");
        if (!json) {
            terminal().next("see the decisions", Shell.hasten("watch", "--no-follow", given(kafka)));
        }
    }

    private static Optional<Rejection> read(byte @Nullable [] value) {
        try {
            return Optional.of(Json.read(requireNonNullElse(value, new byte[0]), Rejection.class));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private boolean wanted(Rejection rejection) {
        return (code == null || code.equals(String.valueOf(rejection.code())))
                && (order == null || order.equals(rejection.order()));
    }

    private void resend(Rejection rejection, EventSender sender) {
        // Only what came in through a Kafka topic is in a form that the controller reads. A CSV row or a sensor's
        // payload is not, unless it had already become an event.
        boolean readable = rejection.event() != null
                || KAFKA_RECORD.matcher(rejection.origin()).matches();
        if (!readable || rejection.size() == 0 || rejection.size() > Event.MAX_BYTES) {
            skipped++;
        } else if (sent.add(rejection.bytes())) {
            sender.resend(rejection);
        }
    }
}
