package dev.hasten.cli;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.cli.terminal.Sheets;
import dev.hasten.cli.terminal.Tables;
import dev.hasten.controller.replay.ClosedLoop;
import dev.hasten.controller.replay.World;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "simulate", description = "Compare the policy with the usual rules, on the same random draws.")
final class SimulateCommand extends Subcommand {
    /** Simulated logs start on this Monday, so that a seed always gives the same file. */
    static final Instant START = Instant.parse("2026-01-05T08:00:00Z");

    /** Orders open over this many periods, or over two years if that is shorter. */
    private static final int OPENING_PERIODS = 200;

    @Parameters(paramLabel = "MODEL", description = "A model or a policy; with --from, also a folder of them.")
    Path path = Path.of("");

    @Option(
            names = "--runs",
            paramLabel = "N",
            converter = Converters.Count.class,
            description = "The orders to simulate. Default: 10,000, or 100,000 for a pool; fewer for"
                    + " large models. With --from, how often the open orders are run.")
    @Nullable
    Integer givenRuns;

    @Option(names = "--seed", paramLabel = "S", description = "Default: 1.")
    long seed = 1;

    @Option(
            names = "--events",
            paramLabel = "FILE",
            description = "Run the orders through the engine,"
                    + " and write their events as JSON Lines, or as CSV if FILE ends in .csv.")
    @Nullable
    Path events;

    @Option(
            names = "--from",
            paramLabel = "EVENTS",
            description = "Start from the orders that are open at the end of this log, and compare"
                    + " ways to share their capacity. Repeat it for several logs.")
    List<Path> from = new ArrayList<>();

    @Mixin
    OutputForm form;

    @Mixin
    LogOptions files;

    @Mixin
    SolveLimit timeLimit;

    @Override
    void execute() {
        form.check(this);
        if (!from.isEmpty()) {
            if (events != null) {
                throw badUsage("--from simulates no new orders, so it has no --events to write. Give one of the two.");
            }
            new OpenOrdersSimulation(this, files, form).run(path, from, givenRuns, seed);
            return;
        }
        ModelFile file = Models.open(path, files.read(terminal()));
        try (EventLog log = events == null ? null : new EventLog(events, List.of(path))) {
            Policy policy = policyOf(file);
            // An order takes time in proportion to its activities and to its periods.
            double size = Math.max(1, file.model().network().size() / 30.0);
            double usual = file.model().isPooled() && log == null ? 100_000 / size : 10_000 / (size * Math.sqrt(size));
            int runs = requireNonNullElse(givenRuns, (int) Math.min(policy.affordableRuns(), Math.max(10, usual)));
            List<Performance> results = new ArrayList<>(withProgress(progress -> policy.compare(runs, seed, progress)));
            noteIfAlone(file.model());
            if (log != null) {
                long periods = Math.max(
                        1,
                        Math.min(
                                OPENING_PERIODS,
                                Duration.ofDays(730)
                                        .dividedBy(policy.model().timing().period())));
                World.Scenario scenario = new World.Scenario(runs, (int) ((runs + periods - 1) / periods), seed, START);
                Performance throughEngine = ClosedLoop.run(policy, scenario, log::write);
                results.set(0, file.model().sharesCapacity() ? results.get(0) : throughEngine);
                log.commit();
            }
            if (form.csv) {
                Sheets.comparison(terminal(), results);
            } else {
                Tables.comparison(terminal(), policy.model().objective(), results, form.json);
            }
        }
    }
}
