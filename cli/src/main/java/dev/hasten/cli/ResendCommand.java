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
    @Option(
            names = "--code",
            paramLabel = "CODE",
            description = "Only rejections with this code, such as unknown-model.")
    @Nullable
    String code;

    @Option(names = "--order", paramLabel = "ID", description = "Only this order's.")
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
                // All are read first, or those that are rejected again would be met again.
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
        // Only what reached the controller is in a form that it reads; a CSV row or a sensor's payload is not.
        boolean readable = rejection.event() != null || rejection.origin().matches(".*-\\d+@\\d+.*");
        if (!readable || rejection.size() == 0 || rejection.size() > Event.MAX_BYTES) {
            skipped++;
        } else if (sent.add(rejection.bytes())) {
            sender.resend(rejection);
        }
    }
}
