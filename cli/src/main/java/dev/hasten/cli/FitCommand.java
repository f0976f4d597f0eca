package dev.hasten.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.hasten.analysis.Analyses;
import dev.hasten.analysis.fit.DurationFitter;
import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.History;
import dev.hasten.analysis.page.Page;
import dev.hasten.cli.terminal.Shell;
import dev.hasten.cli.terminal.Tables;
import dev.hasten.cli.terminal.Words;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.ModelFile;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.SortedLog;
import dev.hasten.ingest.document.Documents;
import dev.hasten.ingest.document.FittedText;
import dev.hasten.schemas.Rejection;
import dev.hasten.solver.Model;
import dev.hasten.solver.ModelException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "fit",
        description = {
            "Correct a model's durations from the events of past orders.",
            "The models that you give stay as they are. The corrected ones go into a folder."
        },
        footer = "  hasten fit examples/models/bicycle.yaml examples/events.jsonl -o fitted")
final class FitCommand extends Subcommand {
    private static final int FEW_OBSERVATIONS = 10;

    @Parameters(index = "0", paramLabel = "MODELS", description = "A model, a policy, or a folder of them.")
    Path models = Path.of("");

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "EVENTS",
            description = "Logs in JSON, CSV, xlsx or Avro; - for standard input.")
    List<Path> logs = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "DIR",
            description = "The folder for the fitted models.")
    Path output = Path.of("");

    @Option(names = "--json", description = "Print a JSON object for each figure.")
    boolean json;

    @Mixin
    LogOptions files;

    private long rejected;
    private Instant lastEvent = Instant.EPOCH;

    /** One fitted figure. The title is its activity's name for people. */
    record Row(
            String model,
            @JsonIgnore String title,
            @JsonUnwrapped Fitter.Evidence evidence) {
        static Row of(Model model, Fitter.Evidence evidence) {
            return new Row(model.name(), model.title(model.network().indexOf(evidence.activity())), evidence);
        }
    }

    @Override
    void execute() {
        List<ModelFile> given = Models.openAll(models, files.read(terminal()));
        Map<String, Fitter> fitters = fitters(given);
        long orders = learn(
                fitters,
                files.read(terminal(), given.stream().map(file -> file.model().timing())));
        print(writeModels(given, fitters));
        terminal().flush();
        terminal()
                .note("Fitted to " + Words.count(orders, "order") + ", with " + Words.count(rejected, "line")
                        + " rejected, and written to " + output + ".");
        if (!json) {
            terminal()
                    .next(
                            "see how well the fitted models forecast these orders",
                            Shell.hasten("replay", output, logs, given(files), "--shadow", "--report", "report.html"));
        }
    }

    /** A fitter for each model, by the model's name. */
    private static Map<String, Fitter> fitters(List<ModelFile> modelFiles) {
        Map<String, Fitter> fitters = new TreeMap<>();
        Fitter.Shared shared = new Fitter.Shared();
        for (ModelFile file : modelFiles) {
            String subject = "A model of the kind `" + file.model().kind() + "`";
            Fitter fitter = Analyses.fitter(file.model(), shared)
                    .orElseThrow(() ->
                            new BadFileException(file.path().toString(), subject + " cannot be fitted. Leave it out."));
            // A DurationFitter's result is written into the text of the model, which a policy file lacks.
            if (fitter instanceof DurationFitter && file.solved() != null) {
                throw new BadFileException(
                        file.path().toString(),
                        subject + " is fitted from its model file. Name that instead of the policy.");
            }
            fitters.put(file.model().name(), fitter);
        }
        return fitters;
    }

    /** Writes each fitted model under the name of its file, and returns a row for each figure. */
    private List<Row> writeModels(List<ModelFile> modelFiles, Map<String, Fitter> fitters) {
        List<Path> inputs = Stream.concat(logs.stream(), modelFiles.stream().map(ModelFile::path))
                .toList();
        List<Row> rows = new ArrayList<>();
        Set<String> takenNames = new HashSet<>();
        for (ModelFile file : modelFiles) {
            Fitter fitter = requireNonNull(fitters.get(file.model().name()));
            Fitter.Fitted fitted = result(file, fitter);
            String stem = file.path().getFileName().toString().replaceFirst("(\\.[^.]*)?$", "");
            while (!takenNames.add(stem)) {
                stem += "-2";
            }
            OutputFile.makeFolder(output);
            OutputFile.writeText(output.resolve(stem + ".yaml"), text(file, fitter, fitted), inputs);
            fitted.notes().forEach(note -> terminal().note(file.model().name() + ": " + note));
            fitted.evidence().forEach(evidence -> rows.add(Row.of(file.model(), evidence)));
        }
        return rows;
    }

    private static Fitter.Fitted result(ModelFile file, Fitter fitter) {
        try {
            return fitter.result();
        } catch (ModelException e) {
            throw new BadFileException(file.path().toString(), "With the durations of this history: " + e.getMessage());
        }
    }

    private String text(ModelFile file, Fitter fitter, Fitter.Fitted fitted) {
        return fitter instanceof DurationFitter own
                ? FittedText.of(Documents.read(file.path(), files.read(terminal())), own.durations(), remarks(fitted))
                : Models.write(fitted.model(), remarks(fitted));
    }

    /** Hands each order of the logs to its fitter, and returns how many orders there were. */
    private long learn(Map<String, Fitter> fitters, ReadOptions reading) {
        Optional<Instant> until = files.until(this, reading);
        History history = new History(fitters, this::reject);
        try (SortedLog log = SortedLog.read(logs, reading, this::reject)) {
            log.forEach((event, origin) -> {
                if (!event.time().isAfter(until.orElse(Instant.MAX))) {
                    history.accept(event, origin);
                    lastEvent = event.time();
                }
            });
            long orders = history.finish(until.orElse(lastEvent));
            files.check(logs, log.size(), rejected);
            if (orders == 0) {
                throw new BadFileException(
                        logs.get(0).toString(),
                        "No order of these models was opened, so there is nothing to learn from."
                                + " Each order needs an `opened` event with its `model`.");
            }
            return orders;
        }
    }

    private void reject(Rejection rejection) {
        rejected++;
        terminal().note(Words.rejection(rejection));
    }

    private void print(List<Row> rows) {
        if (json) {
            rows.forEach(terminal()::json);
            return;
        }
        Tables.print(
                terminal(),
                List.of("Model", "Activity", "Figure", ">Observed", ">Cut short", ">Mean before", ">Mean now", ""),
                rows.stream().map(FitCommand::cells));
    }

    private static List<String> cells(Row row) {
        Fitter.Evidence evidence = row.evidence();
        return List.of(
                row.model(),
                row.title(),
                evidence.figure(),
                Page.count(evidence.observations()),
                Page.count(evidence.censored()),
                Page.number(evidence.before(), 2),
                Page.number(evidence.after(), 2),
                caution(evidence));
    }

    private static String caution(Fitter.Evidence evidence) {
        if (evidence.observations() == 0 && evidence.before() == evidence.after()) {
            return "unchanged";
        }
        return evidence.observations() < FEW_OBSERVATIONS ? "few observations" : "";
    }

    /** For each activity, a comment for the model file that counts the observations behind its figures. */
    static Map<String, String> remarks(Fitter.Fitted fitted) {
        return fitted.evidence().stream()
                .collect(Collectors.groupingBy(
                        Fitter.Evidence::activity,
                        Collectors.mapping(
                                evidence -> evidence.figure() + ": " + evidence.observations() + " observed, "
                                        + evidence.censored() + " cut short",
                                Collectors.joining("; "))));
    }
}
