package dev.hasten.cli.terminal;

import dev.hasten.solver.Model;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Facts about one model: a JSON object for scripts, or labelled lines for people. */
public final class Report {
    /** The question that each kind of model answers. */
    private static final Map<String, String> PURPOSES = Map.ofEntries(
            Map.entry("expedite", "which work to speed up"),
            Map.entry("npv", "when to start each activity, for the greatest net present value"),
            Map.entry("reschedule", "when to book each start, and when to move it"),
            Map.entry("risk", "how late a project can be, and what date to promise"),
            Map.entry("portfolio", "which order's work goes first on shared resources"),
            Map.entry("admission", "which orders to accept"),
            Map.entry("ssp", "which action to take in each state of a process"));

    private final Map<String, Object> fields = new LinkedHashMap<>();
    private final List<String> lines = new ArrayList<>();

    /** Starts with the model's name and kind. */
    public Report(Model model) {
        add("name", "Name", model.name());
        add("kind", "Kind", model.kind(), Words.join(": ", model.kind(), PURPOSES.getOrDefault(model.kind(), "")));
    }

    /** A count as a whole number, unless it is too large for a double to hold exactly. */
    public static Number whole(double count) {
        return count < 9e15 ? (Number) Math.round(count) : (Number) count;
    }

    /** Adds a fact for scripts only. */
    public Report add(String field, Object value) {
        fields.put(field, value);
        return this;
    }

    /** Adds a fact that reads well as it is. */
    public Report add(String field, String label, Object value) {
        return add(field, label, value, value.toString());
    }

    /** Adds a fact with its wording for people. */
    public Report add(String field, String label, Object value, String words) {
        return say(label, words).add(field, value);
    }

    /** Adds a line for people only. */
    public Report say(String label, String words) {
        lines.add(String.format("  %-17s%s", label, words));
        return this;
    }

    /** Prints it; people also get a title. */
    public void print(Terminal terminal, boolean json, String title) {
        if (json) {
            terminal.json(fields);
        } else {
            terminal.line(title);
            lines.forEach(terminal::line);
        }
    }
}
