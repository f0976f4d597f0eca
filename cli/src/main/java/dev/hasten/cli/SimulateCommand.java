package dev.hasten.cli;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.cli.terminal.Comparison;
import dev.hasten.cli.terminal.Shell;
import dev.hasten.cli.terminal.Words;
import dev.hasten.controller.replay.ClosedLoop;
import dev.hasten.controller.replay.World;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.solver.Model;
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

@Command(
        name = "simulate",
        description = {
            "Estimate what the advice is worth, beside the usual rules.",
            "The same simulated orders, with the same luck, are run under the policy and under each rule of" + " thumb."
        },
        footer = "  hasten simulate examples/models/sea-import.yaml --runs 2000")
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

    @Option(
            names = "--seed",
            paramLabel = "S",
            description = "The seed of the random draws. The same seed gives the same result. Default: 1.")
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
        if (from.isEmpty()) {
            simulateNewOrders();
        } else if (events == null) {
            new OpenOrdersSimulation(this, files, form).run(path, from, givenRuns, seed);
        } else {
            throw badUsage("--from simulates no new orders, so it has no --events to write. Give one of the two.");
        }
        if (!form.isForPeople()) {
            return;
        }
        if (events == null) {
            terminal().next("follow live orders", Shell.hasten("run", path));
        } else {
            terminal().next("see the advice for the simulated orders", Shell.hasten("replay", path, events));
        }
    }

    private void simulateNewOrders() {
        ModelFile file = Models.open(path, files.read(terminal()));
        Model model = file.model();
        try (EventLog log = events == null ? null : new EventLog(events, List.of(path))) {
            Policy policy = policyOf(file);
            int runs = requireNonNullElse(givenRuns, usualRuns(policy));
            List<Performance> results = new ArrayList<>(withProgress(progress -> policy.compare(runs, seed, progress)));
            noteIfAlone(model);
            if (log != null) {
                Performance throughEngine = ClosedLoop.run(policy, scenario(model, runs), log::write);
                // In the engine the orders compete for shared capacity. Under the rules beside it, they do not.
                if (!model.sharesCapacity()) {
                    results.set(0, throughEngine);
                }
                log.commit();
            }
            Comparison comparison = new Comparison(results, null);
            form.print(comparison, terminal(), () -> {
                String rules = results.size() > 1 ? ", under Hasten's policy and under each usual rule:" : ":";
                terminal().line(Words.count(runs, "simulated order") + " of " + model.name() + rules);
                comparison.printTable(terminal(), model);
            });
        }
    }

    /** A large model gets fewer runs, since an order takes time in proportion to its activities and its periods. */
    private int usualRuns(Policy policy) {
        double size = Math.max(1, policy.model().network().size() / 30.0);
        boolean quickPool = policy.model().isPooled() && events == null;
        double runs = quickPool ? 100_000 / size : 10_000 / (size * Math.sqrt(size));
        return (int) Math.min(policy.affordableRuns(), Math.max(10, runs));
    }

    private World.Scenario scenario(Model model, int orders) {
        long inTwoYears = Duration.ofDays(730).dividedBy(model.timing().period());
        long periods = Math.max(1, Math.min(OPENING_PERIODS, inTwoYears));
        int openingsEachPeriod = (int) ((orders + periods - 1) / periods);
        return new World.Scenario(orders, openingsEachPeriod, seed, START);
    }
}
