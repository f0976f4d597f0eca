package dev.hasten.cli;

import dev.hasten.cli.terminal.Shell;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.schemas.Format;
import dev.hasten.schemas.Wire;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "replay",
        description = {
            "Show what Hasten would have advised for a log of events.",
            "It needs no broker, and sends nothing."
        },
        footer = "  hasten replay examples/models examples/events.jsonl --status")
final class ReplayCommand extends Subcommand {
    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "MODELS",
            description = "A model, a policy, or a folder of them.")
    @Nullable
    Path models;

    @Parameters(
            index = "1..*",
            arity = "0..*",
            paramLabel = "EVENTS",
            description = "Logs in JSON, CSV, xlsx or Avro; - for standard input.")
    List<Path> logs = new ArrayList<>();

    @Option(names = "--status", description = "Print how each order stands at the end, instead of the decisions.")
    boolean status;

    @Option(
            names = "--rejected",
            paramLabel = "FILE",
            description = "Also write what is rejected, with its bytes, as JSON Lines.")
    @Nullable
    Path rejectedFile;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write a page on the results, the forecasts, the delays and the advice. If FILE ends in"
                    + " .json, write only the results. Decisions are then printed only with --json or --csv.")
    @Nullable
    Path report;

    @Option(
            names = "--forecasts",
            paramLabel = "FILE",
            description = "Write each order's forecasts at its opening and halfway to its due time, and what happened:"
                    + " CSV, or JSON Lines if FILE ends in .jsonl. Decisions"
                    + " are then printed only with --json or --csv.")
    @Nullable
    Path forecasts;

    @Mixin
    OutputForm form;

    @Option(
            names = "--from-kafka",
            description = "Replay a running Hasten's events topic instead of files. Give the options that it runs"
                    + " with. With MODELS, print the decisions that would differ under them.")
    boolean fromKafka;

    @Option(
            names = "--clock",
            paramLabel = "wall|events",
            description = "With --from-kafka: the controller's clock. Default: wall.")
    Settings.Clock clock = Settings.Clock.WALL;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    LogOptions files;

    @Mixin
    EngineOptions engine;

    @Mixin
    SolveLimit timeLimit;

    @Override
    void execute() {
        form.check(this);
        if (fromKafka) {
            replayTopic();
        } else if (models == null || logs.isEmpty()) {
            throw badUsage("Missing required parameter: give MODELS and EVENTS, or --from-kafka.");
        } else {
            new FileReplay(this).run(models);
        }
        if (form.isForPeople()) {
            suggestNext();
        }
    }

    /** Whether the forecasts are to be held against what happened. */
    boolean isJudging() {
        return report != null || forecasts != null;
    }

    private void replayTopic() {
        if (!logs.isEmpty() || status || files.until != null || rejectedFile != null || isJudging() || form.csv) {
            throw badUsage("--from-kafka replays the whole topic, so it takes no EVENTS,"
                    + " --status, --until, --rejected, --report, --forecasts or --csv.");
        }
        ReadOptions reading = files.read(terminal());
        List<ModelFile> modelFiles = models == null ? List.of() : Models.openAll(models, reading);
        kafka.use(this, cluster -> {
            Topics topics = Topics.existing(cluster);
            Wire wire = kafka.wire(
                    this,
                    Format.JSON,
                    KafkaOptions.withActiveZone(cluster, reading).zone());
            // Status records are made although nobody reads them. Each uses up one of the wake-ups that a record
            // may handle, so without them reviews would fall at other times than they did live.
            StreamOptions options = new StreamOptions(engine.settings(clock, true), wire, Path.of(""), 1);
            List<NamedPolicy> instead =
                    modelFiles.stream().map(this::preparedPolicyOf).toList();
            new KafkaReplay(terminal(), form.json, files.zone).run(topics, options, instead);
        });
    }

    private void suggestNext() {
        if (fromKafka && models != null) {
            terminal().next("put these models to use", Shell.hasten("publish", models, given(kafka)));
        } else if (fromKafka) {
            terminal().next("add a changed model to this command, to see which decisions it would change");
        } else if (report != null) {
            terminal().next("open " + report);
        } else if (status || forecasts != null) {
            terminal()
                    .next(
                            "write a report on the results and the forecasts",
                            Shell.hasten("replay", argumentsWithout("--status"), "--report", "report.html"));
        } else {
            terminal()
                    .next(
                            "see how each order stands at the end",
                            Shell.hasten("replay", argumentsWithout(), "--status"));
        }
    }
}
