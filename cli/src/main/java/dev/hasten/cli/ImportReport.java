package dev.hasten.cli;

import static java.util.Objects.requireNonNull;

import dev.hasten.cli.terminal.Report;
import dev.hasten.cli.terminal.Terminal;
import dev.hasten.cli.terminal.Words;
import dev.hasten.ingest.planner.DateCheck;
import dev.hasten.ingest.planner.Project;
import dev.hasten.schemas.Json;
import dev.hasten.solver.Model;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;

/** Tells what an import came to: first how its dates compare with the file's, and then what was read and assumed. */
final class ImportReport {
    private static final int NOTES_SHOWN = 20;
    private static final int NOTE_LENGTH = 400;

    private final Terminal terminal;
    private final Project project;
    private final Model model;
    private final DateCheck check;

    ImportReport(Terminal terminal, Project project, Model model, DateCheck check) {
        this.terminal = terminal;
        this.project = project;
        this.model = model;
        this.check = check;
    }

    /** Prints the report of an import whose model or events were written to a file. */
    void print(boolean json, String title) {
        if (json) {
            report().print(terminal, true, title);
            return;
        }
        terminal.line(check.summary());
        terminal.line("");
        report().print(terminal, false, title);
        terminal.line("Assumed, approximated or left out:");
        // A schedule may have thousands of notes on links, which would hide the others.
        project.notes().stream()
                .sorted(Comparator.comparing(note -> note.startsWith("The link ")))
                .limit(NOTES_SHOWN)
                .forEach(note -> terminal.line("  - " + StringUtils.abbreviate(note, NOTE_LENGTH)));
        if (project.notes().size() > NOTES_SHOWN) {
            terminal.line("  The model's first lines, and --json, list all "
                    + project.notes().size() + ".");
        }
    }

    /** Prints the model itself. Without JSON the report goes to standard error, so that the model can be redirected. */
    void printWith(String text, boolean json) {
        if (json) {
            report().add("model", text).print(terminal, true, "");
            return;
        }
        terminal.note(check.summary());
        text.lines().forEach(terminal::line);
        terminal.flush();
        terminal.note("Read " + tasks() + ". Links " + links() + ". The model's first lines list what was assumed.");
    }

    private String tasks() {
        Project.Counts counts = project.counts();
        String summaries = counts.summaries() == 0 ? "" : " and " + Words.count(counts.summaries(), "summary task");
        String leftOut = counts.tasksLeftOut() == 0 ? "" : ", of which " + counts.tasksLeftOut() + " left out";
        return Words.count(counts.tasks(), "task") + summaries + leftOut;
    }

    private String links() {
        Project.Counts counts = project.counts();
        return counts.links() + ": " + counts.linksExact() + " as they are, " + counts.linksConverted() + " converted, "
                + counts.linksLeftOut() + " left out";
    }

    private Report report() {
        Project.Counts counts = project.counts();
        double days = Math.rint(1e6 * model.criticalPath() / ImportCheck.periodsInADay(model)) / 1e6;
        int size = model.network().size();
        String added = counts.added() == 0
                ? ""
                : ", of which " + counts.added() + " stand for lags, fixed dates and joint ends";
        Report report = new Report(model)
                .add("dates", dates())
                .add("tasks", "Read", counts.tasks(), tasks())
                .add("links", "Links", counts.links(), links())
                .add("activities", "Activities", size, size + added)
                .add("criticalPath", "Critical path", days, Words.number(days) + " working days, before any progress");
        requireNonNull(project.dates())
                .dataDate()
                .ifPresent(time -> report.add("dataDate", "Data date", time.toString()));
        Json.tree(counts).properties().forEach(count -> report.add(count.getKey(), count.getValue()));
        return report.add("notes", project.notes());
    }

    private Map<String, Object> dates() {
        Map<String, Object> fields = new LinkedHashMap<>();
        if (check.isChecked()) {
            fields.put("agree", check.first() == null);
        }
        fields.put("summary", check.summary());
        Json.tree(check).properties().forEach(field -> fields.put(field.getKey(), field.getValue()));
        return fields;
    }
}
