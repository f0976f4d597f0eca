package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.cli.terminal.Shell;
import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.document.YamlText;
import dev.hasten.ingest.planner.DateCheck;
import dev.hasten.ingest.planner.PlannerFiles;
import dev.hasten.ingest.planner.Project;
import dev.hasten.ingest.planner.Update;
import dev.hasten.ingest.text.Source;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Model;
import dev.hasten.solver.expedite.ExpediteModel;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        description = {
            "Make a model from a planner's schedule or a table of tasks.",
            "It checks the model's dates against the file's, and lists what it had to assume."
        },
        footer = "  hasten import examples/fit-out.csv -o fit-out.yaml --events progress.jsonl")
final class ImportCommand extends Subcommand {

    @Parameters(
            paramLabel = "FILE",
            description = "Primavera XER or XML, MS Project MPP or XML, GanttProject, PSPLIB, Patterson, CSV or xlsx.")
    Path path = Path.of("");

    @Option(
            names = "--kind",
            paramLabel = "KIND",
            description = "The kind of model to make, which depends on your question; see docs/guides/kinds.md."
                    + " Default: expedite.")
    String kind = ExpediteModel.KIND;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "MODEL",
            description = "Write the model to this file, instead of printing it.")
    @Nullable
    Path output;

    @Option(names = "--name", paramLabel = "NAME", description = "The model's name. Default: the name of the file.")
    @Nullable
    String name;

    @Option(
            names = "--events",
            paramLabel = "FILE",
            description = "Also write the progress that the file records, as one order's events.")
    @Nullable
    Path events;

    @Option(
            names = "--update",
            paramLabel = "MODEL",
            description = "Read FILE as a newer version of this model's schedule. The model stays as it is, and the"
                    + " changes are written to --events.")
    @Nullable
    Path update;

    @Option(
            names = "--data-date",
            paramLabel = "TIME",
            description = "The time up to which the file records progress. Default: the file's own.")
    @Nullable
    String dataDate;

    @Option(
            names = "--hours-per-day",
            paramLabel = "H",
            description = "The working hours in a day, for a table that gives durations in hours. Default: 8.")
    double hoursPerDay = 8;

    @Option(
            names = "--json",
            description = "Print the check, the counts and the notes as a JSON object; without -o, the model too.")
    boolean json;

    @Mixin
    TableOptions files;

    private void checkOptions() {
        if (!Models.importable().contains(kind)) {
            throw badUsage("--kind: a schedule cannot become " + Spelling.quote(kind) + "."
                    + Spelling.suggest(kind, Models.importable()));
        }
        if (!(hoursPerDay > 0 && hoursPerDay <= 24)) {
            throw badUsage("--hours-per-day must be above 0 and at most 24.");
        }
        if (update != null && (events == null || output != null || name != null)) {
            throw badUsage("--update writes events for a model that stays as it is."
                    + " Give --events, and leave out -o and --name.");
        }
    }

    @Override
    void execute() {
        checkOptions();
        List<Path> inputs = update == null ? List.of(path) : List.of(path, update);
        try (OutputFile out = OutputFile.ifNamed(output, inputs);
                EventLog log = events == null ? null : EventLog.ofSchedule(events, inputs)) {
            if (update != null) {
                writeUpdate(Models.open(update, files.read(terminal())).model(), requireNonNull(log));
            } else {
                makeModel(out, log);
            }
        }
        if (!json) {
            suggestNext();
        }
    }

    private void suggestNext() {
        if (update != null) {
            terminal().next("send the changes to a running Hasten", Shell.hasten("send", requireNonNull(events)));
        } else if (output == null) {
            terminal()
                    .next(
                            "save the model as a file",
                            Shell.hasten("import", argumentsWithout(), "-o", Source.stem(path.toString()) + ".yaml"));
        } else if (events == null) {
            terminal()
                    .next(
                            "correct what is marked `# assumed` in " + output + ", and see what the advice is worth",
                            Shell.hasten("simulate", output));
        } else {
            terminal()
                    .next(
                            "correct what is marked `# assumed` in " + output + ", and see how the project stands",
                            Shell.hasten("replay", output, events, "--status"));
        }
    }

    private Project read(ReadOptions reading, @Nullable String order) {
        Instant asOf = LogOptions.time(
                        "--data-date", dataDate, this, reading, requireNonNullElse(reading.zone(), ZoneOffset.UTC))
                .orElse(null);
        return PlannerFiles.read(
                path,
                new PlannerFiles.Options(
                        reading, order, hoursPerDay, Instant.now().truncatedTo(ChronoUnit.SECONDS), asOf));
    }

    /** Makes a model from the file, and writes it and the file's progress wherever the options say. */
    private void makeModel(@Nullable OutputFile out, @Nullable EventLog log) {
        Project project = read(files.read(terminal()), name);
        String body = Models.imported(kind, project);
        Model model = Models.parse(body, path + ", as a model");
        List<Event> progress = project.progress().get();
        DateCheck check = ImportCheck.of(project, model, progress);
        String text = check.isChecked() ? String.join("\n", YamlText.comment(check.summary())) + "\n" + body : body;
        if (log != null) {
            progress.forEach(log::write);
            log.commit();
        }
        if (out != null) {
            out.write(text.getBytes(UTF_8));
            out.commit();
        }
        ImportReport report = new ImportReport(terminal(), project, model, check);
        if (out != null) {
            report.print(json, path + " is imported to " + output + ".");
        } else {
            report.printWith(text, json);
        }
        if (log == null && progress.size() > 1) {
            terminal().flush();
            terminal().note("The file records progress, which is no part of a model. --events FILE writes it.");
        }
        if (log != null && progress.size() == 1) {
            terminal().flush();
            terminal().note("The file records no progress, so " + events + " only opens the project.");
        }
    }

    /** Writes the events that bring a model's order up to date with the file. */
    private void writeUpdate(Model model, EventLog log) {
        Project project = read(files.read(terminal()).orZoneOf(Stream.of(model.timing())), model.name());
        Update changes = new Update(project, model);
        if (changes.ids().isEmpty()) {
            throw new BadFileException(
                    path.toString(),
                    "None of its tasks is in " + update + ". Check that the two are of the same schedule.");
        }
        changes.events().forEach(log::write);
        log.commit();
        new ImportReport(terminal(), project, model, ImportCheck.of(project, model, changes))
                .print(json, events + " brings the order " + model.name() + " up to date with " + path + ".");
    }
}
