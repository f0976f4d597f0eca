package dev.hasten.cli.terminal;

import dev.hasten.solver.Model;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Facts about one model: a JSON object for scripts, or labelled lines for people. */
public final class Report {
    private final Map<String, Object> fields = new LinkedHashMap<>();
    private final List<String> lines = new ArrayList<>();

    /** Starts with the model's name and kind. */
    public Report(Model model) {
        add("name", "Name", model.name()).add("kind", "Kind", model.kind());
    }

    /** A count as a JSON integer where it is exact. */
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
        lines.add(String.format("  %-17s%s", label, words));
        return add(field, value);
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
