package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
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
    @Option(names = "--kind", paramLabel = "KIND", description = "Default: expedite.")
    String kind = ExpediteModel.KIND;

    @Option(
            names = "--activities",
            paramLabel = "N",
            required = true,
            converter = Converters.Count.class,
            description = "Up to 5,000.")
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
            description = "Instead: from 0 for all side by side to 1 for one chain.")
    @Nullable
    Double serialIndicator;

    @Option(names = "--high-variance", description = "Make progress or durations differ widely.")
    boolean highVariance;

    @Option(
            names = "--types",
            paramLabel = "N",
            converter = Converters.Few.class,
            description = "Of order, in a portfolio. Default: 2.")
    int types = Recipe.Shop.USUAL.types();

    @Option(
            names = "--resources",
            paramLabel = "N",
            converter = Converters.Few.class,
            description = "In a portfolio. Default: 3.")
    int resources = Recipe.Shop.USUAL.resources();

    @Option(names = "--load", paramLabel = "X", description = "Of each resource, for pooled kinds. Default: 0.8.")
    double load = Recipe.Shop.USUAL.load();

    @Option(
            names = "--max-orders",
            paramLabel = "N",
            converter = Converters.Few.class,
            description = "For pooled kinds. Default: no limit in a portfolio.")
    int maxOrders;

    @Option(
            names = "--tardy",
            paramLabel = "X",
            description = "In a portfolio: add due dates, which about this share of orders miss. Default: none.")
    @Nullable
    Double tardy;

    @Option(
            names = "--doubtful-links",
            paramLabel = "N",
            converter = Converters.NoneOrMore.class,
            description = "In a risk model. Default: 3.")
    int doubtfulLinks = Recipe.Doubts.USUAL.links();

    @Option(
            names = "--branches",
            paramLabel = "N",
            converter = Converters.NoneOrMore.class,
            description = "In a risk model. Default: 1.")
    int branches = Recipe.Doubts.USUAL.branches();

    @Option(names = "--seed", paramLabel = "S", description = "Default: 1.")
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
        try (OutputFile file = new OutputFile(output, List.of())) {
            file.write(text.getBytes(UTF_8));
            file.commit();
        }
        terminal().next("see how large it is", Shell.hasten("check", output));
    }

    private int[][] network(Random random) {
        if (activities > RandomNetworks.MAX_ACTIVITIES) {
            throw badUsage("--activities: the limit for a generated model is 5,000.");
        }
        if (orderStrength != null && serialIndicator != null) {
            throw badUsage("Give --order-strength or --serial-indicator, not both.");
        }
        double share = serialIndicator != null ? serialIndicator : requireNonNullElse(orderStrength, 0.5);
        if (!(share >= 0 && share <= 1)) {
            throw badUsage(
                    (serialIndicator != null ? "--serial-indicator" : "--order-strength") + " must be from 0 to 1.");
        }
        return serialIndicator != null
                ? RandomNetworks.withSerialIndicator(activities, share, random)
                : RandomNetworks.withOrderStrength(activities, share, random);
    }
}
