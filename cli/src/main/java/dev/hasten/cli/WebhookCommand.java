package dev.hasten.cli;

import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.schemas.Spelling;
import dev.hasten.server.webhook.DeadLetter;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "webhook",
        description = "Hold or release a webhook's delivery, or list or redeliver what it never took.")
final class WebhookCommand extends Subcommand {
    @Parameters(index = "0", paramLabel = "hold|release|undelivered|redeliver")
    Action action = Action.UNDELIVERED;

    @Parameters(index = "1", paramLabel = "NAME", description = "The webhook's name.")
    String name = "";

    @Option(names = "--json", description = "Print a JSON object for each undelivered decision.")
    boolean json;

    @Mixin
    KafkaOptions kafka;

    enum Action {
        HOLD,
        RELEASE,
        UNDELIVERED,
        REDELIVER
    }

    @Override
    void execute() {
        kafka.use(this, cluster -> {
            Topics topics = Topics.existing(cluster);
            Set<String> known = cluster.webhooks();
            if (!known.contains(name)) {
                terminal()
                        .warn("No webhook " + Spelling.quote(name) + " has run here yet."
                                + Spelling.suggest(name, known));
            }
            if (action == Action.HOLD || action == Action.RELEASE) {
                try (PolicyTopic policies = new PolicyTopic(cluster)) {
                    policies.hold(name, action == Action.HOLD);
                }
                terminal()
                        .note(
                                action == Action.HOLD
                                        ? "Delivery to " + name + " stops within a second."
                                        : "Delivery to " + name + " goes on, with each order's current plan.");
                return;
            }
            List<DeadLetter> letters = DeadLetter.list(cluster).stream()
                    .filter(letter -> letter.endpoint().equals(name))
                    .toList();
            letters.forEach(letter -> terminal()
                    .print(letter, json, () -> Words.decision(letter.decision()) + " (" + letter.trouble() + ")"));
            if (action == Action.REDELIVER) {
                DeadLetter.redeliver(topics, letters);
                terminal().note("The current plan of " + Words.count(letters.size(), "order") + " will be sent.");
            }
        });
    }
}
