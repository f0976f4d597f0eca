package dev.hasten.cli.terminal;

import dev.hasten.schemas.Command;
import dev.hasten.schemas.Eta;
import dev.hasten.schemas.Snapshot;
import dev.hasten.solver.Performance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
        fields.addAll(List.of("otherFigures", "costOfWaiting", "standing"));
        Stream.of("eta", "etaAdvised").forEach(eta -> fields.addAll(List.of(eta + "P10", eta + "P50", eta + "P90")));
        fields.addAll(List.of("currency", "unknown", "proposals", "owner", "sharing"));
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
        Double waiting = figures.remove("costOfWaiting");
        cells.addAll(Arrays.<@Nullable Object>asList(pairs(figures), waiting, order.standing()));
        addEta(order.eta(), cells);
        addEta(order.etaAdvised(), cells);
        cells.addAll(Arrays.<@Nullable Object>asList(
                order.currency(),
                order.unknown(),
                order.proposals().stream().map(Words::command).collect(Collectors.joining(", ")),
                order.owner(),
                sharing(order)));
        terminal.row(cells);
    }

    private static String sharing(Snapshot order) {
        return order.capacity().isEmpty()
                ? SharingWords.wait(order)
                : order.capacity().stream()
                        .map(capacity -> SharingWords.capacity(order, capacity))
                        .collect(Collectors.joining(" "));
    }

    /** Adds the three cells of a forecast end. */
    public static void addEta(@Nullable Eta eta, List<@Nullable Object> cells) {
        cells.addAll(eta == null ? List.of("", "", "") : List.of(eta.p10(), eta.p50(), eta.p90()));
    }

    /** The policy and the rules. */
    public static void comparison(Terminal terminal, List<Performance> results) {
        comparison(terminal, results, null);
    }

    /** The same with a column for the policy's bound, if it has one. */
    public static void comparison(Terminal terminal, List<Performance> results, @Nullable Double bound) {
        int columns = bound == null ? 6 : 7;
        terminal.row(List.of("policy", "runs", "mean", "standardError", "lateShare", "meanPeriods", "bound")
                .subList(0, columns));
        for (Performance result : results) {
            List<@Nullable Object> cells = Tables.isUnstable(result)
                    ? Arrays.<@Nullable Object>asList(result.policy(), result.runs(), "unstable", "", "", "", "")
                    : Arrays.<@Nullable Object>asList(
                            result.policy(),
                            result.runs(),
                            result.mean(),
                            result.standardError(),
                            result.lateShare(),
                            result.meanPeriods(),
                            result.equals(results.get(0)) ? bound : null);
            terminal.row(cells.subList(0, columns));
        }
    }

    private static String pairs(Map<String, ?> map) {
        return map.entrySet().stream()
                .map(entry -> entry.getKey() + ": " + entry.getValue())
                .collect(Collectors.joining(", "));
    }
}
