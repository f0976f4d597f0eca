package dev.hasten.cli;

import dev.hasten.cli.terminal.OrderPrinter;
import dev.hasten.cli.terminal.Shell;
import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.kafka.Cluster;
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
        description = "Pause or resume a webhook, or deliver what it missed.",
        footer = "  hasten webhook hold erp")
final class WebhookCommand extends Subcommand {
    @Parameters(
            index = "0",
            paramLabel = "ACTION",
            description = "`hold` pauses delivery, and `release` resumes it. `undelivered` lists the decisions"
                    + " that the webhook never took, and `redeliver` sends their orders' current plans.")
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
            switch (action) {
                case HOLD -> hold(cluster);
                case RELEASE -> release(cluster);
                case UNDELIVERED -> listUndelivered(cluster);
                case REDELIVER -> redeliver(topics);
            }
        });
    }

    private void hold(Cluster cluster) {
        setHeld(cluster, true);
        terminal().note("Delivery to " + name + " stops within a second.");
        suggest("once the receiver is ready again, resume delivery", "release");
    }

    private void release(Cluster cluster) {
        setHeld(cluster, false);
        terminal().note("Delivery to " + name + " goes on, with each order's current plan.");
        suggest("see whether it missed anything", "undelivered");
    }

    private void setHeld(Cluster cluster, boolean held) {
        try (PolicyTopic policies = new PolicyTopic(cluster)) {
            policies.hold(name, held);
        }
    }

    private void listUndelivered(Cluster cluster) {
        if (printUndelivered(cluster).isEmpty()) {
            terminal().note("Nothing is undelivered.");
        } else {
            suggest("send these orders' current plans", "redeliver");
        }
    }

    private void redeliver(Topics topics) {
        List<DeadLetter> letters = printUndelivered(topics.cluster());
        DeadLetter.redeliver(topics, letters);
        terminal().note("The current plan of " + Words.count(letters.size(), "order") + " will be sent.");
        suggest("see whether any is still undelivered", "undelivered");
    }

    private List<DeadLetter> printUndelivered(Cluster cluster) {
        List<DeadLetter> letters = DeadLetter.list(cluster).stream()
                .filter(letter -> letter.endpoint().equals(name))
                .toList();
        try (PublishedPolicies policies = new PublishedPolicies(cluster)) {
            OrderPrinter printer = new OrderPrinter(policies::find, null);
            for (DeadLetter letter : letters) {
                terminal().print(letter, json, () -> printer.line(letter.decision()) + " (" + letter.trouble() + ")");
            }
        }
        terminal().flush();
        return letters;
    }

    private void suggest(String step, String nextAction) {
        if (!json) {
            terminal().next(step, Shell.hasten("webhook", nextAction, name, given(kafka)));
        }
    }
}
