package dev.hasten.cli;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.cli.terminal.Comparison;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.replay.Replay;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.SortedLog;
import dev.hasten.schemas.Rejection;
import dev.hasten.solver.capacity.PoolComparison;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * {@code simulate --from}: the orders that are open at a log's end, run to their ends under each way to share their
 * capacity.
 */
final class OpenOrdersSimulation {
    /** Without --runs, the open orders are run as often as makes this many simulated orders in all. */
    private static final int ORDERS = 20_000;

    private static final int LEAST_RUNS = 5;

    private final Subcommand command;
    private final Terminal terminal;
    private final LogOptions files;
    private final OutputForm form;
    private long rejected;

    OpenOrdersSimulation(Subcommand command, LogOptions files, OutputForm form) {
        this.command = command;
        this.files = files;
        this.form = form;
        terminal = command.terminal();
    }

    void run(Path models, List<Path> logs, @Nullable Integer runs, long seed) {
        List<ModelFile> modelFiles = Models.openAll(models, files.read(terminal));
        Replay replay = replayed(modelFiles, logs);
        PoolComparison simulated = command.withProgress(progress -> replay.simulateOpenOrders(
                        orders -> requireNonNullElse(runs, Math.max(LEAST_RUNS, ORDERS / orders)), seed, progress))
                .orElseThrow(() -> new BadFileException(
                        logs.get(0).toString(),
                        "No order is open at the end of the log. Give --until, with a time at which some were."));
        Comparison comparison =
                new Comparison(simulated.results(), Double.isNaN(simulated.bound()) ? null : simulated.bound());
        form.print(comparison, terminal, () -> {
            terminal.line("The open orders, run to their ends under Hasten's policy and under each usual rule:");
            comparison.printTable(
                    terminal,
                    "Total cost to come",
                    modelFiles.stream().map(ModelFile::model).toList());
        });
    }

    /**
     * Replays the logs in shadow mode, in which advice does not count as followed. Otherwise the rules would start
     * from purchases that Hasten's policy had advised.
     */
    private Replay replayed(List<ModelFile> models, List<Path> logs) {
        ReadOptions options =
                files.read(terminal, models.stream().map(file -> file.model().timing()));
        Optional<Instant> until = files.until(command, options);
        Consumer<Rejection> rejections = rejection -> {
            rejected++;
            terminal.note(Words.rejection(rejection));
        };
        try (SortedLog log = SortedLog.read(logs, options, rejections)) {
            Catalog catalog =
                    Catalog.of(models.stream().map(command::preparedPolicyOf).toList());
            Replay replay = new Replay(catalog, Settings.HISTORY.inShadow(), decision -> {}, rejections);
            AtomicReference<Instant> last = new AtomicReference<>(Instant.EPOCH);
            log.forEach((event, origin) -> {
                if (!event.time().isAfter(until.orElse(Instant.MAX))) {
                    replay.accept(event, origin);
                    last.set(event.time());
                }
            });
            replay.advanceTo(until.orElseGet(last::get));
            if (until.isEmpty()) {
                replay.unopened().forEach(rejections);
            }
            files.check(logs, log.size(), rejected);
            return replay;
        }
    }
}
