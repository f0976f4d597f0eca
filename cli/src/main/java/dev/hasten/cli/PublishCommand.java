package dev.hasten.cli;

import dev.hasten.cli.terminal.Shell;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.kafka.PolicyTopic;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.stream.Pruning;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.schemas.Format;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "publish",
        description = {
            "Give new or changed models to a running Hasten.",
            "New orders follow them at once. Open orders keep the model that they were opened under, unless"
                    + " you give --migrate."
        },
        footer = "  hasten publish examples/models/bicycle.yaml")
final class PublishCommand extends Subcommand {
    @Parameters(arity = "0..1", paramLabel = "MODELS", description = "A model, a policy, or a folder of them.")
    @Nullable
    Path models;

    @Option(
            names = "--migrate",
            description = "Move these models' open orders to the new policies too, and review them.")
    boolean migrate;

    @Option(names = "--prune", description = "Remove the policies that no kept order and no retained record needs.")
    boolean prune;

    @Option(names = "--json", description = "Print a JSON object for each model.")
    boolean json;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    FileOptions files;

    @Mixin
    SolveLimit timeLimit;

    @Override
    void execute() {
        if (models == null && !prune) {
            throw badUsage("Give MODELS, or --prune.");
        }
        List<ModelFile> modelFiles = models == null ? List.of() : Models.openAll(models, files.read(terminal()));
        kafka.use(this, cluster -> {
            List<NamedPolicy> solved =
                    modelFiles.stream().map(file -> Kinds.name(policyOf(file))).toList();
            try (PolicyTopic policies = new PolicyTopic(cluster)) {
                solved.forEach(policies::upload);
                policies.activate(Topics.open(cluster), solved, migrate);
                solved.forEach(this::printPublished);
                if (prune) {
                    printPruned(policies.prune(Pruning.needed(cluster, kafka.wire(this, Format.JSON, null))));
                }
            }
        });
        if (!json) {
            terminal().next("follow new decisions as they come", Shell.hasten("watch", "--new", given(kafka)));
        }
    }

    private void printPublished(NamedPolicy policy) {
        String orders = migrate ? "New and open orders" : "New orders";
        terminal()
                .print(
                        new Published(policy.model(), policy.id()),
                        json,
                        () -> "The model `" + policy.model() + "` is published. " + orders
                                + " follow it, as the policy " + policy.id() + ".");
    }

    private void printPruned(Set<String> removed) {
        String words = removed.isEmpty()
                ? "Every policy is still needed: by a kept order, or by the events topic,"
                        + " which keeps each activation until its --retention passes."
                : "Removed the policies " + String.join(", ", removed) + ".";
        terminal().print(Map.of("pruned", removed), json, () -> words);
    }

    record Published(String model, String policy) {}
}
