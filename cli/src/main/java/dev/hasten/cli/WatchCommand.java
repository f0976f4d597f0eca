package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.cli.terminal.OrderPrinter;
import dev.hasten.cli.terminal.Shell;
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

@Command(
        name = "watch",
        description = "Print a running Hasten's decisions, and wait for new ones.",
        footer = "  hasten watch --order PO-17")
final class WatchCommand extends Subcommand {
    @Option(names = "--new", description = "Leave out what was published before now.")
    boolean onlyNew;

    @Option(names = "--no-follow", description = "End after what has been published so far.")
    boolean noFollow;

    @Option(names = "--order", paramLabel = "ID", description = "Print only what concerns this order.")
    @Nullable
    String order;

    @Option(names = "--rejected", description = "Print the rejected events instead of the decisions.")
    boolean rejected;

    @Option(names = "--json", description = "Print a JSON object for each decision or rejection.")
    boolean json;

    @Mixin
    KafkaOptions kafka;

    private boolean printedAny;

    @Override
    void execute() {
        Wire wire = kafka.wire(this, Format.JSON, null);
        kafka.use(this, cluster -> {
            try (TopicReader reader = new TopicReader(cluster, rejected ? Topic.REJECTED : Topic.DECISIONS);
                    PublishedPolicies policies = new PublishedPolicies(cluster)) {
                OrderPrinter printer = new OrderPrinter(policies::find, null);
                if (onlyNew) {
                    reader.skipToEnd();
                }
                reader.catchUp(record -> print(record, wire, printer));
                while (!noFollow && !stop().isRequested()) {
                    terminal().flush();
                    reader.poll(record -> print(record, wire, printer));
                }
            }
        });
        if (noFollow && !json) {
            suggestNext();
        }
    }

    private void suggestNext() {
        terminal().flush();
        if (!printedAny) {
            terminal().note(rejected ? "Nothing has been rejected." : "There are no decisions yet.");
        }
        if (rejected && printedAny) {
            terminal().next("mend the cause, and send the rejected events again", Shell.hasten("resend", given(kafka)));
        } else {
            terminal().next("follow new decisions as they come", Shell.hasten("watch", "--new", given(kafka)));
        }
    }

    private void print(ConsumerRecord<byte[], byte[]> record, Wire wire, OrderPrinter printer) {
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
                terminal().print(decision, json, () -> printer.line(decision));
            }
            printedAny = true;
        } catch (IOException e) {
            terminal()
                    .warn(record.topic() + "-" + record.partition() + "@" + record.offset()
                            + " was not written by Hasten, and is skipped.");
        }
    }
}
