package dev.hasten.cli;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.cli.terminal.Shell;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.Recipe;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.RandomNetworks;
import dev.hasten.solver.expedite.ExpediteModel;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "generate",
        description = "Make a random model, for trials and benchmarks.",
        footer = "  hasten generate --activities 20 -o random.yaml")
final class GenerateCommand extends Subcommand {
    @Option(
            names = "--kind",
            paramLabel = "KIND",
            description = "The kind of model: expedite, npv, reschedule, risk, portfolio, admission or ssp."
                    + " Default: expedite.")
    String kind = ExpediteModel.KIND;

    @Option(
            names = "--activities",
            paramLabel = "N",
            required = true,
            converter = Converters.Count.class,
            description = "How many activities the model has, up to 5,000.")
    int activities;

    @Option(
            names = "--order-strength",
            paramLabel = "X",
            description = "The share of all pairs of activities that are linked, directly or not. Default: 0.5.")
    @Nullable
    Double orderStrength;

    @Option(
            names = "--serial-indicator",
            paramLabel = "X",
            description = "In place of --order-strength: from 0, for all activities side by side, to 1, for a"
                    + " single chain.")
    @Nullable
    Double serialIndicator;

    @Option(names = "--high-variance", description = "Make progress or durations differ widely.")
    boolean highVariance;

    @Option(
            names = "--types",
            paramLabel = "N",
            converter = Converters.Few.class,
            description = "For a portfolio: how many types of order there are. Default: 2.")
    int types = Recipe.Shop.USUAL.types();

    @Option(
            names = "--resources",
            paramLabel = "N",
            converter = Converters.Few.class,
            description = "For a portfolio: how many resources there are. Default: 3.")
    int resources = Recipe.Shop.USUAL.resources();

    @Option(
            names = "--load",
            paramLabel = "X",
            description = "For portfolio and admission: the share of its time that each resource is needed."
                    + " Default: 0.8.")
    double load = Recipe.Shop.USUAL.load();

    @Option(
            names = "--max-orders",
            paramLabel = "N",
            converter = Converters.Few.class,
            description = "For portfolio and admission: the most orders in the shop at once. Default: no limit in a"
                    + " portfolio.")
    int maxOrders;

    @Option(
            names = "--tardy",
            paramLabel = "X",
            description = "For a portfolio: add due dates, which about this share of orders miss. Default: none.")
    @Nullable
    Double tardy;

    @Option(
            names = "--doubtful-links",
            paramLabel = "N",
            converter = Converters.NoneOrMore.class,
            description = "For a risk model: how many links may or may not hold. Default: 3.")
    int doubtfulLinks = Recipe.Doubts.USUAL.links();

    @Option(
            names = "--branches",
            paramLabel = "N",
            converter = Converters.NoneOrMore.class,
            description = "For a risk model: how many choices between plans there are. Default: 1.")
    int branches = Recipe.Doubts.USUAL.branches();

    @Option(
            names = "--seed",
            paramLabel = "S",
            description = "The seed of the random draws. The same seed gives the same result. Default: 1.")
    long seed = 1;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "MODEL",
            description = "Write the model to this file.")
    @Nullable
    Path output;

    @Override
    void execute() {
        if (!Models.kinds().contains(kind)) {
            throw badUsage("--kind: " + Spelling.quote(kind) + " is not a kind of model."
                    + Spelling.suggest(kind, Models.kinds()));
        }
        if (!(load > 0 && load < (maxOrders > 0 ? 10 : 0.999))) {
            throw badUsage("--load must be above 0, and below 1 unless there is a --max-orders.");
        }
        // Neighbouring seeds start java.util.Random with similar numbers, so the seed is mixed first.
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Recipe recipe = new Recipe(
                "generated-" + activities + "-" + seed,
                () -> network(random),
                highVariance,
                random,
                new Recipe.Shop(types, resources, load, maxOrders),
                new Recipe.Doubts(doubtfulLinks, branches));
        String text = tardy == null ? Models.generate(kind, recipe) : Models.generate(kind, recipe, tardy);
        if (output == null) {
            text.lines().forEach(terminal()::line);
            terminal().next("save it as a file", Shell.hasten("generate", argumentsWithout(), "-o", "generated.yaml"));
            return;
        }
        OutputFile.writeText(output, text, List.of());
        terminal().next("see how large it is", Shell.hasten("check", output));
    }

    private int[][] network(Random random) {
        if (activities > RandomNetworks.MAX_ACTIVITIES) {
            throw badUsage("--activities: the limit for a generated model is 5,000.");
        }
        if (orderStrength != null && serialIndicator != null) {
            throw badUsage("Give --order-strength or --serial-indicator, not both.");
        }
        if (serialIndicator != null) {
            return RandomNetworks.withSerialIndicator(activities, share("--serial-indicator", serialIndicator), random);
        }
        return RandomNetworks.withOrderStrength(
                activities, share("--order-strength", requireNonNullElse(orderStrength, 0.5)), random);
    }

    private double share(String option, double value) {
        if (!(value >= 0 && value <= 1)) {
            throw badUsage(option + " must be from 0 to 1.");
        }
        return value;
    }
}
