package dev.hasten.cli;

import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.stream.PolicyTopic;
import dev.hasten.controller.stream.Topics;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "publish",
        description = "Make policies the active ones. Open orders keep the policy that they were opened under.")
final class PublishCommand extends Subcommand {
    @Parameters(paramLabel = "MODELS", description = "A model, a policy, or a folder of them.")
    Path models = Path.of("");

    @Option(names = "--json", description = "Print a JSON object for each model.")
    boolean json;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    FileOptions files;

    @Override
    void execute() {
        List<ModelFile> modelFiles = Models.openAll(models, files.read(terminal()));
        kafka.use(this, cluster -> {
            List<NamedPolicy> solved =
                    modelFiles.stream().map(file -> Kinds.name(policyOf(file))).toList();
            try (PolicyTopic policies = new PolicyTopic(cluster)) {
                solved.forEach(policies::upload);
                policies.activate(Topics.open(cluster), solved);
            }
            for (NamedPolicy policy : solved) {
                terminal()
                        .print(
                                new Published(policy.model(), policy.id()),
                                json,
                                () -> "New orders of " + policy.model() + " get the policy " + policy.id() + ".");
            }
        });
    }

    record Published(String model, String policy) {}
}
