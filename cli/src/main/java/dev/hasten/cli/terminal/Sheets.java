package dev.hasten.cli.terminal;

import dev.hasten.schemas.Command;
import dev.hasten.schemas.Snapshot;
import dev.hasten.solver.Performance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Results as CSV for a spreadsheet, a row each. */
public final class Sheets {
    private static final List<String> FIGURES = List.of("expectedCost", "saving", "lateChance", "unaidedLateChance");

    private Sheets() {}

    /** The header of {@link #order}. */
    public static void header(Terminal terminal) {
        List<String> fields = new ArrayList<>(List.of(
                "id",
                "order",
                "sequence",
                "time",
                "cause",
                "model",
                "method",
                "phase",
                "due",
                "periodsLeft",
                "commands",
                "plan",
                "state",
                "flags",
                "labels"));
        fields.addAll(FIGURES);
        fields.add("otherFigures");
        terminal.row(fields);
    }

    /** A decision, or with no commands a status. */
    public static void order(Terminal terminal, Snapshot order, List<Command> commands) {
        List<@Nullable Object> cells = new ArrayList<>(Arrays.<@Nullable Object>asList(
                order.id(),
                order.order(),
                order.sequence(),
                order.time(),
                order.cause(),
                order.model(),
                order.method(),
                order.phase(),
                order.due(),
                order.periodsLeft(),
                commands.stream().map(Words::command).collect(Collectors.joining(", ")),
                pairs(order.plan()),
                pairs(order.state()),
                pairs(order.flags()),
                pairs(order.labels())));
        Map<String, Double> figures = new LinkedHashMap<>(order.figures());
        FIGURES.forEach(figure -> cells.add(figures.remove(figure)));
        cells.add(pairs(figures));
        terminal.row(cells);
    }

    /** The policy and the rules. */
    public static void comparison(Terminal terminal, List<Performance> results) {
        terminal.row(List.of("policy", "runs", "mean", "standardError", "lateShare", "meanPeriods"));
        results.forEach(result -> terminal.row(List.of(
                result.policy(),
                result.runs(),
                result.mean(),
                result.standardError(),
                result.lateShare(),
                result.meanPeriods())));
    }

    private static String pairs(Map<String, ?> map) {
        return map.entrySet().stream()
                .map(entry -> entry.getKey() + ": " + entry.getValue())
                .collect(Collectors.joining(", "));
    }
}
