package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.kafka.Topic;
import dev.hasten.controller.kafka.TopicReader;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Format;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Wire;
import java.io.IOException;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "watch", description = "Print the decisions so far, and then follow new ones.")
final class WatchCommand extends Subcommand {
    @Option(names = "--new", description = "Leave out what was published before now.")
    boolean onlyNew;

    @Option(names = "--no-follow", description = "End after what has been published so far.")
    boolean noFollow;

    @Option(names = "--order", paramLabel = "ID", description = "Only this order.")
    @Nullable
    String order;

    @Option(names = "--rejected", description = "Watch the rejections instead.")
    boolean rejected;

    @Option(names = "--json", description = "Print a JSON object for each.")
    boolean json;

    @Mixin
    KafkaOptions kafka;

    private Wire wire = Wire.JSON;

    @Override
    void execute() {
        wire = kafka.wire(this, Format.JSON, null);
        kafka.use(this, cluster -> {
            Topic topic = rejected ? Topic.REJECTED : Topic.DECISIONS;
            try (TopicReader reader = new TopicReader(cluster, topic)) {
                if (onlyNew) {
                    reader.skipToEnd();
                }
                reader.catchUp(this::print);
                while (!noFollow && !stop().isRequested()) {
                    terminal().flush();
                    reader.poll(this::print);
                }
            }
        });
    }

    private void print(ConsumerRecord<byte[], byte[]> record) {
        if (order != null && !Arrays.equals(record.key(), order.getBytes(UTF_8))) {
            return;
        }
        byte[] value = requireNonNullElse(record.value(), new byte[0]);
        try {
            if (rejected) {
                Rejection rejection = Json.read(value, Rejection.class);
                terminal().print(rejection, json, () -> Words.rejection(rejection));
            } else {
                Decision decision = wire.decode(value, Decision.class);
                terminal().print(decision, json, () -> Words.decision(decision));
            }
        } catch (IOException e) {
            terminal()
                    .warn(record.topic() + "-" + record.partition() + "@" + record.offset()
                            + " was not written by Hasten, and is skipped.");
        }
    }
}
