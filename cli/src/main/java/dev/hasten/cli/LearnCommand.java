package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.Learner;
import dev.hasten.analysis.learn.LearningPage;
import dev.hasten.analysis.learn.Trial;
import dev.hasten.cli.terminal.Shell;
import dev.hasten.cli.terminal.Words;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.EventFiles;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.ingest.export.ExportLayout;
import dev.hasten.ingest.export.ExportReader;
import dev.hasten.ingest.export.LayoutGuess;
import dev.hasten.ingest.export.Told;
import dev.hasten.ingest.text.Source;
import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Spelling;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "learn",
        description = {
            "Make a model from an export of your past orders.",
            "It guesses what the columns mean, learns how long each step takes, and says how good its"
                    + " forecasts are on your newest orders."
        },
        footer = "  hasten learn examples/orders.csv -o learnt")
final class LearnCommand extends Subcommand {
    private static final int LEAST_ENDED = 5;

    @Parameters(
            arity = "1..*",
            paramLabel = "EXPORT",
            description = "A table with a row for each order and its dates, or a log"
                    + " with a row for each activity: CSV, xlsx or XES.")
    List<Path> exports = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "DIR",
            description = "The folder for models/, mapping.yaml and report.html.")
    Path output = Path.of("");

    @Option(
            names = "--order",
            paramLabel = "COLUMN",
            description =
                    "The column of the order's id. This column and those below are guessed unless you name" + " them.")
    @Nullable
    String order;

    @Option(names = "--opened", paramLabel = "COLUMN", description = "The column that says when the order was placed.")
    @Nullable
    String opened;

    @Option(
            names = "--due",
            paramLabel = "COLUMN",
            description = "The column of the promised date. A date without a time of day holds all that day.")
    @Nullable
    String due;

    @Option(
            names = "--milestones",
            paramLabel = "A,B,C",
            split = ",",
            hideParamSyntax = true,
            description = "The date columns of its steps, or a log's activities, in order. The last ends the order.")
    @Nullable
    List<String> milestones;

    @Option(
            names = "--labels",
            paramLabel = "X,Y",
            split = ",",
            hideParamSyntax = true,
            description = "Columns that are known at the opening, such as the supplier or the lane.")
    @Nullable
    List<String> labels;

    @Option(
            names = "--activity",
            paramLabel = "COLUMN",
            description = "For a log with a row for each activity: the column that says what was done.")
    @Nullable
    String activity;

    @Option(
            names = "--time",
            paramLabel = "COLUMN",
            description = "For such a log: the column that says when it was done.")
    @Nullable
    String time;

    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "The model's name. Default: the name of the first export.")
    @Nullable
    String name;

    @Option(
            names = "--kind",
            paramLabel = "KIND",
            description = "The kind of model to make: expedite, reschedule or risk. Default: expedite.")
    @Nullable
    String kind;

    @Option(names = "--until", paramLabel = "TIME", description = "Learn only from what was known at this time.")
    @Nullable
    String until;

    @Mixin
    TableOptions files;

    @Override
    void execute() {
        if (!files.columns.isEmpty()) {
            throw badUsage("Name columns with --order, --opened, --due, --milestones and --labels.");
        }
        if (exports.contains(EventFiles.STANDARD_INPUT)) {
            throw badUsage("An export is read more than once, so save it as a file first.");
        }
        String learnable = kind();
        ReadOptions reading = files.read(terminal());
        Told told = new Told(order, opened, due, milestones, labels, activity, time);
        ExportLayout layout = Source.read(
                exports.get(0),
                (source, file) ->
                        LayoutGuess.of(source, file, reading, told, requireNonNullElse(name, Source.stem(file))));
        Optional<Instant> end = LogOptions.time("--until", until, this, reading, layout.zone());
        List<String> guesses = guesses(layout);
        guesses.forEach(terminal()::line);
        terminal().flush();
        UnusedRows unused = new UnusedRows();
        ExportReader reader = read(layout, reading, unused);
        ExportHistory history =
                new ExportHistory(layout, reader.orders(), end, Learning.of(learnable, modelFile(layout)));
        terminal()
                .line(Words.count(reader.rows(), "row") + " gave " + Words.count(history.ended(), "ended order")
                        + " and " + Words.count(history.open(), "open one") + ".");
        unused.sentences().forEach(terminal()::line);
        terminal().flush();
        if (history.ended() < LEAST_ENDED) {
            throw new BadFileException(
                    exports.get(0).toString(),
                    "It takes " + LEAST_ENDED + " ended orders to learn from, and some hundreds to learn"
                            + " well. Export more, or check the columns above.");
        }
        learn(layout.with(reader.habits()), history, guesses, unused.sentences());
    }

    private String kind() {
        List<String> kinds = Analyses.learnable();
        String wanted = kind == null ? kinds.get(0) : kind.toLowerCase(Locale.ROOT);
        if (!kinds.contains(wanted)) {
            throw badUsage("--kind must be one of " + String.join(", ", kinds) + ".");
        }
        return wanted;
    }

    private Path modelFile(ExportLayout layout) {
        return output.resolve("models").resolve(layout.model().replaceAll("[^\\p{L}\\p{N}_-]+", "-") + ".yaml");
    }

    private ExportReader read(ExportLayout layout, ReadOptions reading, UnusedRows unused) {
        ExportReader reader = new ExportReader(layout, unused);
        reader.onProgress(rows -> {
            stop().check();
            if (rows % 100_000 == 0) {
                terminal().note("Read " + Words.count(rows, "row") + "...");
            }
        });
        exports.forEach(export -> Source.read(export, (source, file) -> {
            reader.read(source, file, reading);
            return file;
        }));
        return reader;
    }

    private void learn(ExportLayout layout, ExportHistory history, List<String> guesses, List<String> unused) {
        OutputFile.makeFolder(output.resolve("models"));
        terminal().note("Trying it on the newest third of the orders...");
        Optional<Trial> trial = history.trial();
        stop().check();
        terminal().note("Learning from all orders...");
        Learning.Learnt result = history.learn();
        Fitter.Fitted fitted = result.fitted();
        List<String> verdict = trial.map(Trial::verdict)
                .orElse(List.of("There are too few orders to try the forecasts on, so treat them as rough."));
        List<String> learnt = new ArrayList<>(fitted.notes());
        learnt.add("The model counts time in periods of "
                + Durations.format(fitted.model().timing().period()) + ".");
        String source = Words.fileNames(exports);
        boolean assumed =
                Learner.ASSUMED_UNITS.equals(fitted.model().timing().reporting().currency());
        Path model = modelFile(layout);
        write(model, heading(source, result.assumptions()) + result.text());
        write(output.resolve("mapping.yaml"), layout.yaml());
        write(
                output.resolve("report.html"),
                new LearningPage(verdict, history.cautions(), guesses, unused, learnt, result.assumptions())
                        .html(source, trial.orElse(null)));
        printParagraph(learnt);
        printParagraph(verdict);
        printParagraph(history.cautions());
        String costs = " The costs in " + model + " are assumed: put in your own before you trust the advice.";
        printParagraph(List.of("The report is " + output.resolve("report.html") + "." + (assumed ? costs : "")));
        suggestTower(history);
    }

    /** The comment at the top of the model file. */
    private static String heading(String source, List<String> assumptions) {
        return Stream.concat(Stream.of("Learnt from " + source + ". ASSUMED, not measured:"), assumptions.stream())
                .flatMap(remark -> YamlText.comment(remark).stream())
                .collect(Collectors.joining("\n", "", "\n"));
    }

    private void printParagraph(List<String> lines) {
        if (!lines.isEmpty()) {
            terminal().line("");
            lines.forEach(terminal()::line);
        }
    }

    /** Writes a file. The user may have edited an earlier model or mapping, so a copy is kept if it differs. */
    private void write(Path path, String text) {
        try (OutputFile file = new OutputFile(path, exports)) {
            file.write(text.getBytes(UTF_8));
            if (path.toString().endsWith(".yaml")
                    && Files.isRegularFile(path)
                    && !Arrays.equals(Files.readAllBytes(path), text.getBytes(UTF_8))) {
                Path kept = path.resolveSibling(path.getFileName() + ".before");
                Files.copy(path, kept, StandardCopyOption.REPLACE_EXISTING);
                terminal().warn(path + " was there already, and is kept as " + kept + ".");
            }
            file.commit();
        } catch (IOException e) {
            throw BadFileException.of(path, e);
        }
    }

    /** A line for each column, which says what it was taken for, and whether that was a guess. */
    private List<String> guesses(ExportLayout layout) {
        List<String> lines = new ArrayList<>();
        lines.add(line("Order", order, "--order", Stream.of(layout.order())));
        if (layout.activity() != null) {
            lines.add(line("Activity", activity, "--activity", Stream.of(layout.activity())));
            lines.add(line("Time", time, "--time", Stream.of(layout.time())));
        }
        lines.add(
                layout.activity() != null
                        ? "Opened: at each order's earliest time"
                        : line("Opened", opened, "--opened", Stream.of(layout.opened())));
        lines.add(line("Due", due, "--due", Stream.ofNullable(layout.due())));
        lines.add(line(
                "Steps",
                milestones,
                "--milestones",
                layout.steps().stream().map(step -> String.join("` or `", step.sources()))));
        if (layout.activity() != null) {
            lines.add("Other activities, and repeats, count towards the time of the next step.");
        }
        lines.add(line("Labels", labels, "--labels", layout.labels().stream()));
        layout.cancelled()
                .forEach((column, values) ->
                        lines.add("Cancelled: where " + Spelling.quote(column) + " is " + String.join(" or ", values)));
        lines.add(
                line("Time zone", files.zone, "--zone", Stream.of(layout.zone().getId())));
        return lines;
    }

    private static String line(String what, @Nullable Object given, String option, Stream<String> names) {
        String all = names.map(one -> "`" + one + "`").collect(Collectors.joining(", "));
        return what + ": " + (all.isEmpty() ? "none" : all)
                + (given == null ? " (guessed; " + option + " sets it)" : "");
    }

    /** An export with no recent open orders is shown as it stood while its last orders were under way. */
    private void suggestTower(ExportHistory history) {
        List<Object> run = List.of("run", output.resolve("models"), "--shadow", "--data", output.resolve("data"));
        List<Object> send =
                List.of("send", exports.get(exports.size() - 1), "--mapping", output.resolve("mapping.yaml"));
        boolean current =
                history.open() > 0 && history.seen().isAfter(Instant.now().minus(Duration.ofDays(14)));
        if (current) {
            terminal()
                    .next(
                            "see your open orders in the control tower. Run these in two terminals",
                            Shell.hasten(run, "--keep-ended", (history.longestDays() + 60) + "d"),
                            Shell.hasten(send, "--ended-after", history.seen(), "--wait"));
        } else {
            terminal()
                    .next(
                            "see the orders in the control tower, as they stood when the last one was placed."
                                    + " Run these in two terminals",
                            Shell.hasten(run, "--clock", "events", "--no-sync"),
                            Shell.hasten(
                                    send,
                                    "--ended-after",
                                    history.lastOpening(),
                                    "--until",
                                    history.lastOpening(),
                                    "--wait"));
        }
    }
}
