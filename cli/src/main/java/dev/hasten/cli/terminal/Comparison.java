package dev.hasten.cli.terminal;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.KindView;
import dev.hasten.schemas.Json;
import dev.hasten.solver.Model;
import dev.hasten.solver.Objective;
import dev.hasten.solver.Performance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * How the policy and the usual rules did in a simulation, as a table, as JSON or as CSV.
 *
 * @param results the policy's first, and then the rules'
 * @param bound a proven limit to the policy's mean; null if none is known
 */
public record Comparison(
        List<Performance> results, @Nullable Double bound) {
    private static final List<String> CSV_FIELDS =
            List.of("policy", "runs", "mean", "standardError", "lateShare", "meanPeriods");

    /** Prints a JSON object for each result. */
    public void printJson(Terminal terminal) {
        results.forEach(result -> terminal.json(fields(result)));
    }

    /** Prints a header, and a row for each result. */
    public void printCsv(Terminal terminal) {
        List<String> header = new ArrayList<>(CSV_FIELDS);
        if (bound != null) {
            header.add("bound");
        }
        terminal.row(header);
        for (Performance result : results) {
            List<@Nullable Object> cells = new ArrayList<>(Collections.nCopies(header.size(), ""));
            cells.set(0, result.policy());
            cells.set(1, result.runs());
            cells.set(2, isUnstable(result) ? "unstable" : result.mean());
            if (!isUnstable(result)) {
                cells.set(3, standardError(result));
                cells.set(4, result.lateShare());
                cells.set(5, result.meanPeriods());
            }
            if (hasBound(result)) {
                cells.set(6, bound);
            }
            terminal.row(cells);
        }
    }

    private Object fields(Performance result) {
        if (isUnstable(result)) {
            return new TreeMap<>(Map.of("policy", result.policy(), "runs", result.runs(), "unstable", true));
        }
        ObjectNode fields = (ObjectNode) Json.tree(result);
        fields.put("standardError", standardError(result));
        return hasBound(result) ? fields.put("bound", bound) : fields;
    }

    /** Prints the table for new orders of one model. */
    public void printTable(Terminal terminal, Model model) {
        printTable(terminal, meanHeading(model), List.of(model));
    }

    /** Prints the table for orders of some models, with a heading for the means. */
    public void printTable(Terminal terminal, String heading, List<Model> models) {
        Objective objective = models.get(0).objective();
        String currency = objective == Objective.WORST_TARDINESS
                ? null
                : common(models, model -> model.timing().reporting().currency());
        String unit = requireNonNullElse(common(models, KindView::unitOf), "period");
        boolean hasDue = models.stream().anyMatch(model -> model.due().isPresent())
                || results.stream().anyMatch(result -> result.lateShare() > 0);
        Tables.printFilled(
                terminal,
                List.of(
                        new Tables.Column<>("Policy", Performance::policy),
                        new Tables.Column<>(
                                ">" + heading + (currency == null ? "" : ", " + currency),
                                result -> isUnstable(result) ? "unstable" : amount(result.mean())),
                        ifStable(">Standard error", this::standardErrorInWords),
                        ifStable(objective.greaterIsBetter() ? ">Difference" : ">Extra cost", this::difference),
                        ifStable(">On time", result -> hasDue ? Page.percent(1 - result.lateShare()) : ""),
                        ifStable(">" + StringUtils.capitalize(unit) + "s taken", Comparison::timeTaken)),
                results);
        if (bound != null) {
            terminal.line("No policy can expect to cost less than " + Words.amount(Math.floor(bound), currency) + ".");
        }
    }

    private static String meanHeading(Model model) {
        return switch (model.objective()) {
            case COST -> "Cost per order";
            case NET_PRESENT_VALUE -> "Net present value";
            case WORST_TARDINESS ->
                StringUtils.capitalize(KindView.unitOf(model)) + "s late, if delays are independent";
            case COST_RATE -> "Cost per " + KindView.unitOf(model);
            case PROFIT_RATE -> "Profit per " + KindView.unitOf(model);
        };
    }

    /** A word that is the same for all the models, or null if they differ in it. */
    private static @Nullable String common(List<Model> models, Function<Model, @Nullable String> word) {
        String first = word.apply(models.get(0));
        return models.stream().allMatch(model -> Objects.equals(first, word.apply(model))) ? first : null;
    }

    private static Tables.Column<Performance> ifStable(String heading, Function<Performance, String> cell) {
        return new Tables.Column<>(heading, result -> isUnstable(result) ? "" : cell.apply(result));
    }

    /** All amounts have the same number of decimals, so that they line up. */
    private String amount(double value) {
        return Page.number(value, Math.abs(results.get(0).mean()) < 100 ? 2 : 1);
    }

    private String standardErrorInWords(Performance result) {
        Double error = standardError(result);
        return error == null ? "unknown" : amount(error);
    }

    private String difference(Performance result) {
        double ours = results.get(0).mean();
        if (result.equals(results.get(0)) || ours == 0 || Double.isInfinite(ours)) {
            return "";
        }
        return String.format(Locale.ROOT, "%+.0f%%", 100 * (result.mean() - ours) / Math.abs(ours));
    }

    /** Empty if no order ended, as in a very short run of a pool. */
    private static String timeTaken(Performance result) {
        return result.meanPeriods() == 0 ? "" : Page.number(result.meanPeriods(), 1);
    }

    /** Null for a single run, which says nothing of how far runs differ. */
    private static @Nullable Double standardError(Performance result) {
        return result.runs() < 2 ? null : result.standardError();
    }

    private boolean hasBound(Performance result) {
        return bound != null && result.policy().equals(Performance.OURS);
    }

    /** Whether orders piled up without end, so that there is no mean. */
    private static boolean isUnstable(Performance result) {
        return Double.isInfinite(result.mean());
    }
}
