package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.hasten.analysis.hindsight.Hindsight;
import dev.hasten.analysis.hindsight.HindsightPage;
import dev.hasten.cli.terminal.Sheets;
import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Keys;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.kafka.Topics;
import dev.hasten.controller.replay.Replay;
import dev.hasten.controller.stream.StreamOptions;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.SortedLog;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.EventType;
import dev.hasten.schemas.Format;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Status;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "replay", description = "Run an event log through the engine, with no broker, and print the decisions.")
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

    @Option(names = "--status", description = "Print each order's status at the end, instead of the decisions.")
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
            description = "Write a page on the results, the forecasts, the delays and the"
                    + " advice; or the results alone if FILE ends in .json."
                    + " Decisions are then printed only with --json or --csv.")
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
            description = "Replay the events topic instead, with the controller's options."
                    + " With MODELS, print what would differ under them.")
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

    private long decisions;
    private long rejected;
    private @Nullable Instant last;

    @Override
    void execute() {
        form.check(this);
        if (!fromKafka) {
            if (models == null || logs.isEmpty()) {
                throw badUsage("Missing required parameter: give MODELS and EVENTS, or --from-kafka.");
            }
            fromFiles(models);
            return;
        }
        if (!logs.isEmpty() || status || files.until != null || rejectedFile != null || isJudging() || form.csv) {
            throw badUsage("--from-kafka replays the whole topic, so it takes no EVENTS,"
                    + " --status, --until, --rejected, --report, --forecasts or --csv.");
        }
        ReadOptions reading = files.read(terminal());
        List<ModelFile> modelFiles = models == null ? List.of() : Models.openAll(models, reading);
        kafka.use(this, cluster -> {
            Topics topics = Topics.existing(cluster);
            // Status records cost wake-ups, and those must be spent as the controller spent them.
            StreamOptions options = new StreamOptions(
                    engine.settings(clock, true),
                    kafka.wire(
                            this,
                            Format.JSON,
                            KafkaOptions.withActiveZone(cluster, reading).zone()),
                    Path.of(""),
                    1);
            new KafkaReplay(terminal(), form.json)
                    .run(
                            topics,
                            options,
                            modelFiles.stream().map(this::preparedPolicyOf).toList());
        });
    }

    private void fromFiles(Path path) {
        List<ModelFile> modelFiles = Models.openAll(path, files.read(terminal()));
        ReadOptions options = files.read(
                terminal(), modelFiles.stream().map(file -> file.model().timing()));
        Optional<Instant> until = files.until(this, options);
        List<Path> inputs = Stream.concat(logs.stream(), modelFiles.stream().map(ModelFile::path))
                .toList();
        long events;
        long unreadable;
        try (OutputFile kept = rejectedFile == null ? null : new OutputFile(rejectedFile, inputs);
                OutputFile page = report == null ? null : new OutputFile(report, inputs);
                OutputFile rows = forecasts == null ? null : new OutputFile(forecasts, inputs)) {
            Consumer<Rejection> rejections = rejection -> reject(rejection, kept);
            try (SortedLog log = SortedLog.read(logs, options, rejections)) {
                events = log.size();
                unreadable = rejected;
                Catalog catalog = Catalog.of(modelFiles.stream()
                        .filter(file -> log.size() > 0)
                        .map(this::preparedPolicyOf)
                        .toList());
                Hindsight review = new Hindsight(catalog, engine.shadow);
                if (rows != null) {
                    review.onOutcome(new ForecastsFile(rows, requireNonNull(forecasts))::write);
                }
                replay(catalog, log, until, rejections, review);
                if (rows != null) {
                    rows.commit();
                }
                if (page != null && events > 0) {
                    writeReport(review, page);
                }
            }
            if (kept != null) {
                kept.commit();
            }
        }
        terminal().flush();
        files.check(logs, events, rejected);
        if (!form.json || rejected > 0 || events == 0) {
            terminal()
                    .note(Words.count(events + unreadable, "line") + " read, " + Words.number((double) rejected)
                            + " of them rejected; " + Words.count(decisions, "decision") + ".");
        }
    }

    private void replay(
            Catalog catalog, SortedLog log, Optional<Instant> until, Consumer<Rejection> rejections, Hindsight review) {
        Consumer<Decision> print = this::print;
        Replay replay = new Replay(
                catalog,
                engine.settings(Settings.Clock.EVENTS, isJudging()),
                isJudging() ? print.andThen(review::accept) : print,
                rejections);
        replay.onStatus(review::accept);
        if (form.csv) {
            Sheets.header(terminal());
        }
        List<Status> statuses = new ArrayList<>();
        if (status) {
            replay.onExpiry(statuses::add);
        }
        Set<String> openedLater = new HashSet<>();
        AtomicBoolean passed = new AtomicBoolean();
        Instant end = until.orElse(Instant.MAX);
        log.forEach((event, origin) -> {
            if (!event.time().isAfter(end)) {
                replay.accept(event, origin);
                last = event.time();
                return;
            }
            if (!passed.getAndSet(true)) {
                replay.advanceTo(end);
            }
            if (event.type() == EventType.OPENED && replay.isWaiting(Keys.of(event))) {
                openedLater.add(event.order());
            }
        });
        until.or(() -> Optional.ofNullable(last)).ifPresent(time -> {
            replay.advanceTo(time);
            review.finish(time);
        });
        replay.unopened().stream()
                .filter(rejection -> !openedLater.contains(rejection.order()))
                .forEach(rejections);
        if (status) {
            statuses.addAll(replay.statuses());
            statuses.sort(Comparator.comparing(row -> row.snapshot().order()));
            if (form.csv) {
                statuses.forEach(row -> Sheets.order(terminal(), row.snapshot(), List.of()));
            } else {
                Tables.statuses(terminal(), statuses, form.json);
            }
        }
    }

    private boolean isJudging() {
        return report != null || forecasts != null;
    }

    private void print(Decision decision) {
        decisions++;
        if (!status && form.csv) {
            Sheets.order(terminal(), decision.snapshot(), decision.commands());
        } else if (!status && (form.json || !isJudging())) {
            terminal().print(decision, form.json, () -> Words.decision(decision));
        }
    }

    private void reject(Rejection rejection, @Nullable OutputFile kept) {
        rejected++;
        terminal().note(Words.rejection(rejection));
        if (kept != null) {
            kept.writeLine(rejection);
        }
    }

    private void writeReport(Hindsight review, OutputFile page) {
        String source =
                logs.stream().map(file -> String.valueOf(file.getFileName())).collect(Collectors.joining(", "));
        if (String.valueOf(report).toLowerCase(Locale.ROOT).endsWith(".json")) {
            page.writeLine(review.results());
        } else {
            page.write(HindsightPage.html(review, source).getBytes(UTF_8));
        }
        page.commit();
        terminal().note("The report is in " + report + ".");
    }
}
