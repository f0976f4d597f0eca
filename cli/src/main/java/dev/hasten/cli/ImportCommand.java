package dev.hasten.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.hasten.cli.terminal.Report;
import dev.hasten.cli.terminal.Words;
import dev.hasten.ingest.Models;
import dev.hasten.ingest.planner.PlannerFiles;
import dev.hasten.ingest.planner.Project;
import dev.hasten.schemas.Json;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Model;
import dev.hasten.solver.expedite.ExpediteModel;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "import", description = "Make a model from a planner's file or a task table.")
final class ImportCommand extends Subcommand {
    private static final int NOTES_SHOWN = 20;

    @Parameters(
            paramLabel = "FILE",
            description = "Primavera XER or XML, MS Project MPP or XML, GanttProject, PSPLIB, Patterson, CSV or xlsx.")
    Path path = Path.of("");

    @Option(names = "--kind", paramLabel = "KIND", description = "Default: expedite.")
    String kind = ExpediteModel.KIND;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "MODEL",
            description = "Write the model to this file, instead of printing it.")
    @Nullable
    Path output;

    @Option(names = "--name", paramLabel = "NAME", description = "Of the model. Default: that of the file.")
    @Nullable
    String name;

    @Option(
            names = "--events",
            paramLabel = "FILE",
            description = "Also write the progress that the file records, as one order's events.")
    @Nullable
    Path events;

    @Option(names = "--hours-per-day", paramLabel = "H", description = "For a table's durations in hours. Default: 8.")
    double hoursPerDay = 8;

    @Option(names = "--json", description = "Print the counts and notes as a JSON object; without -o, the model too.")
    boolean json;

    @Mixin
    TableOptions files;

    @Override
    void execute() {
        if (!Models.importable().contains(kind)) {
            throw badUsage("--kind: a schedule cannot become " + Spelling.quote(kind) + "."
                    + Spelling.suggest(kind, Models.importable()));
        }
        if (!(hoursPerDay > 0 && hoursPerDay <= 24)) {
            throw badUsage("--hours-per-day must be above 0 and at most 24.");
        }

        try (OutputFile out = output == null ? null : new OutputFile(output, List.of(path));
                EventLog log = events == null ? null : new EventLog(events, List.of(path))) {
            Project project = PlannerFiles.read(
                    path,
                    new PlannerFiles.Options(
                            files.read(terminal()),
                            name,
                            hoursPerDay,
                            Instant.now().truncatedTo(ChronoUnit.SECONDS)));
            String text = Models.imported(kind, project);
            Model model = Models.parse(text, path + ", as a model");
            if (log != null) {
                project.progress().get().forEach(log::write);
                log.commit();
            }
            if (out != null) {
                out.write(text.getBytes(UTF_8));
                out.commit();
            }
            report(project, model, text);
        }
    }

    private void report(Project project, Model model, String text) {
        Project.Counts counts = project.counts();
        String tasks = Words.count(counts.tasks(), "task") + " and " + counts.summaries() + " summaries, of which "
                + counts.tasksLeftOut() + " left out";
        String links = counts.links() + ": " + counts.linksExact() + " as they are, " + counts.linksConverted()
                + " converted, " + counts.linksLeftOut() + " left out";
        if (output == null && !json) {
            text.lines().forEach(terminal()::line);
            terminal().note("Read " + tasks + ". Links " + links + ". The model's first lines list what was assumed.");
            return;
        }
        Report report = new Report(model)
                .add("tasks", "Read", counts.tasks(), tasks)
                .add("links", "Links", counts.links(), links)
                .add(
                        "activities",
                        "Activities",
                        model.network().size(),
                        model.network().size() + ", with " + counts.added() + " added for lags and joint ends")
                .add(
                        "criticalPath",
                        "Critical path",
                        model.criticalPath(),
                        Words.number(model.criticalPath()) + " working days");
        Json.tree(counts).properties().forEach(count -> report.add(count.getKey(), count.getValue()));
        report.add("notes", project.notes());
        (output == null ? report.add("model", text) : report)
                .print(terminal(), json, path + " is imported to " + output + ".");
        if (!json) {
            terminal().line("Assumed, approximated or left out:");
            project.notes().stream()
                    .limit(NOTES_SHOWN)
                    .forEach(note -> terminal().line("  - " + StringUtils.abbreviate(note, 400)));
            if (project.notes().size() > NOTES_SHOWN) {
                terminal()
                        .line("  The model's first lines list all "
                                + project.notes().size() + ".");
            }
        }
    }
}
