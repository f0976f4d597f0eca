package dev.hasten.cli.terminal;

import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Snapshot;
import dev.hasten.schemas.Status;
import dev.hasten.solver.Objective;
import dev.hasten.solver.Performance;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Results with a row for each policy or order. */
public final class Tables {
    private Tables() {}

    /** The policy, which comes first, beside the usual rules. */
    public static void comparison(Terminal terminal, Objective objective, List<Performance> results, boolean json) {
        if (json) {
            results.forEach(result -> terminal.json(isUnstable(result) ? unstable(result) : result));
            return;
        }
        String heading = switch (objective) {
            case COST -> "Cost per order";
            case WORST_TARDINESS -> "Tardiness if independent";
            default -> objective.words();
        };
        comparison(terminal, heading, objective.greaterIsBetter(), results);
    }

    /** The same as a table, with a heading for the means. */
    public static void comparison(
            Terminal terminal, String heading, boolean greaterIsBetter, List<Performance> results) {
        double ours = results.get(0).mean();
        String amount = Math.abs(ours) < 100 ? "%,.2f" : "%,.1f";
        boolean anyLate = results.stream().anyMatch(result -> result.lateShare() > 0);
        Stream<List<String>> rows = results.stream()
                .map(result -> isUnstable(result)
                        ? List.of(result.policy(), "unstable", "-", "", "-", "-")
                        : List.of(
                                result.policy(),
                                String.format(Locale.ROOT, amount, result.mean()),
                                result.runs() < 2 ? "-" : String.format(Locale.ROOT, amount, result.standardError()),
                                result.equals(results.get(0)) || ours == 0 || Double.isInfinite(ours)
                                        ? ""
                                        : String.format(
                                                Locale.ROOT, "%+.0f%%", 100 * (result.mean() - ours) / Math.abs(ours)),
                                anyLate ? Words.percent(1 - result.lateShare()) : "-",
                                String.format(Locale.ROOT, "%,.1f", result.meanPeriods())));
        print(
                terminal,
                List.of(
                        "Policy",
                        ">" + heading,
                        ">Standard error",
                        greaterIsBetter ? ">Difference" : ">Extra cost",
                        ">On time",
                        ">Periods"),
                rows);
    }

    /** Whether orders piled up without end, so that there is no mean. */
    static boolean isUnstable(Performance result) {
        return Double.isInfinite(result.mean());
    }

    private static Map<String, Object> unstable(Performance result) {
        return new TreeMap<>(Map.of("policy", result.policy(), "runs", result.runs(), "unstable", true));
    }

    /** Each order's status. */
    public static void statuses(Terminal terminal, List<Status> statuses, boolean json) {
        if (json) {
            statuses.forEach(terminal::json);
            return;
        }
        print(
                terminal,
                List.of(
                        "Order",
                        "Phase",
                        ">Periods left",
                        statuses.stream()
                                        .anyMatch(status ->
                                                status.snapshot().figures().containsKey("expectedValue"))
                                ? ">Cost or value to come"
                                : ">Cost to come",
                        ">Cost of waiting",
                        ">Late chance",
                        "Standing",
                        "ETA",
                        "80% range",
                        "Open work (units done, action)"),
                statuses.stream()
                        .map(Status::snapshot)
                        .filter(order -> order.capacity().isEmpty())
                        .map(Tables::row));
        statuses.forEach(status -> status.snapshot()
                .capacity()
                .forEach(capacity -> terminal.line(SharingWords.capacity(status.snapshot(), capacity))));
    }

    private static List<String> row(Snapshot order) {
        if (order.phase() != Phase.OPEN) {
            return List.of(order.order(), Words.ending(order), "", "", "", "", "", "", "", "");
        }
        String activities = order.state().entrySet().stream()
                .map(open -> Stream.of(
                                open.getValue().toString(),
                                order.plan().get(open.getKey()),
                                order.flags().get(open.getKey()))
                        .filter(Objects::nonNull)
                        .collect(Collectors.joining(", ", open.getKey() + " (", ")")))
                .collect(Collectors.joining(", "));
        Double waiting = order.figures().get("costOfWaiting");
        String cost = Stream.of("expectedCost", "expectedValue")
                .map(order.figures()::get)
                .filter(Objects::nonNull)
                .findFirst()
                .map(amount -> Words.money(amount, order))
                .orElse("");
        return List.of(
                order.order(),
                "open",
                Objects.toString(order.periodsLeft(), ""),
                cost,
                waiting == null ? "" : Words.money(waiting, order),
                Words.lateChance(order),
                Words.standing(order),
                Words.eta(order),
                Words.etaRange(order),
                activities
                        + (SharingWords.wait(order).isEmpty() ? "" : "; " + SharingWords.wait(order))
                        + (order.unknown() == null ? "" : ". " + order.unknown()));
    }

    /** Prints aligned columns. A heading that starts with {@code >} has its column set to the right. */
    public static void print(Terminal terminal, List<String> headings, Stream<List<String>> body) {
        List<List<String>> rows = Stream.concat(
                        Stream.of(headings.stream()
                                .map(heading -> heading.replaceFirst("^>", ""))
                                .toList()),
                        body)
                .toList();
        int[] widths = new int[headings.size()];
        Arrays.setAll(
                widths,
                column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0));
        for (List<String> row : rows) {
            StringJoiner line = new StringJoiner("  ");
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - row.get(column).length());
                line.add(headings.get(column).startsWith(">") ? padding + row.get(column) : row.get(column) + padding);
            }
            terminal.line(line.toString().stripTrailing());
        }
    }
}
