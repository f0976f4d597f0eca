package dev.hasten.analysis.risk;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.Findings;
import dev.hasten.analysis.view.Titles;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.schemas.Durations;
import dev.hasten.solver.Model;
import dev.hasten.solver.risk.Independence;
import dev.hasten.solver.risk.Prospect;
import dev.hasten.solver.risk.RiskPolicy;
import dev.hasten.solver.risk.WorstCase;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a risk manager acts on. Times are in periods from the opening.
 *
 * @param expectedTardiness like {@code lateChance} and the quantiles, from a simulation with everything independent
 * @param promise the earliest due date whose worst expected tardiness is at most {@code tolerated}
 * @param criticality by activity, the most critical first: the share of the worst case's late endings that it helps to
 *     cause
 * @param worstCase the ways in which the worst case ends late, those that add most to its tardiness first
 */
public record RiskFindings(
        @JsonIgnore RiskPolicy policy,
        @JsonIgnore Independence independent,
        double expectedTardiness,
        double lateChance,
        double p50,
        double p80,
        double p95,
        double worstLateChance,
        double tolerated,
        double promise,
        Map<String, Double> criticality,
        List<RiskPolicy.Matter> matters,
        List<Coincidence> worstCase)
        implements Findings {
    /** The most rows of a table or chart on the page. */
    private static final int SHOWN = 15;

    /** The steps of the curve of tardiness against the due date. */
    private static final int STEPS = 30;

    /** The most chains of the worst case in JSON, and in the terminal. */
    private static final int CHAINS_IN_JSON = 100;

    private static final int CHAINS_IN_WORDS = 3;

    /** Works out the findings for a solved model. */
    public static RiskFindings of(RiskPolicy policy, Wishes wishes) {
        double tolerated = wishes.tolerated();
        Independence independent = policy.independence();
        WorstCase worst = policy.worst();
        Map<String, Double> criticality = new LinkedHashMap<>();
        worst.ranking()
                .forEach(activity -> criticality.put(
                        policy.model().network().id(activity),
                        Figures.round(worst.criticalities().get(activity) / worst.lateChance(), 6)));
        policy.model().network().ids().forEach(id -> criticality.putIfAbsent(id, 0.0));
        double due = policy.model().terms().due();
        return new RiskFindings(
                policy,
                independent,
                independent.tardiness(due),
                independent.lateChance(due),
                independent.quantile(0.5),
                independent.quantile(0.8),
                independent.quantile(0.95),
                worst.lateChance(),
                tolerated,
                Math.ceil(100 * policy.promise(tolerated) - 0.01) / 100,
                criticality,
                policy.matters(),
                policy.lateChains().stream()
                        .limit(CHAINS_IN_JSON)
                        .map(chain -> Coincidence.of(policy.model(), chain))
                        .toList());
    }

    @Override
    public List<String> inWords() {
        List<String> lines = summary();
        if (!worstCase.isEmpty()) {
            lines.add("In the worst case these delays coincide"
                    + (worstCase.size() > CHAINS_IN_WORDS ? ", above all:" : ":"));
        }
        worstCase.stream()
                .limit(CHAINS_IN_WORDS)
                .forEach(late -> lines.add("  with a chance of " + Page.percent(late.chance()) + ", late by "
                        + Page.number(late.tardiness(), 1) + ": " + late.causes() + "."));
        return lines;
    }

    private void addWorstCase(Page page) {
        if (worstCase.isEmpty()) {
            return;
        }
        page.heading("Which delays coincide")
                .text("The worst case is late when all of one chain takes long at once, and the chains take turns."
                        + " Each activity still keeps to its own distribution."
                        + (worstCase.size() > SHOWN ? " These chains add most." : ""))
                .table(
                        List.of(">Chance", ">Late by", ">Adds to the tardiness", "What coincides", "Chain"),
                        worstCase.stream()
                                .limit(SHOWN)
                                .map(late -> List.of(
                                        Page.percent(late.chance()),
                                        Page.number(late.tardiness(), 1),
                                        Page.number(late.chance() * late.tardiness(), 2),
                                        late.causes(),
                                        late.path())));
    }

    private List<String> summary() {
        List<String> lines = new ArrayList<>(List.of(
                "If all is independent: late with a chance of " + Page.percent(lateChance) + ", by "
                        + Page.number(expectedTardiness, 2) + " on average; P50 " + Page.number(p50, 1) + ", P80 "
                        + Page.number(p80, 1) + ", P95 " + Page.number(p95, 1) + ".",
                "Promise period " + Page.number(promise, 2) + " or later, and the expected tardiness is at most "
                        + Page.number(tolerated, 2) + " whatever depends on what."));
        if (worstLateChance > 0) {
            lines.add(ranked().limit(5)
                    .map(entry -> entry.getKey() + " " + Page.percent(entry.getValue()))
                    .collect(Collectors.joining(", ", "Most critical: ", ".")));
        }
        matters.stream()
                .limit(1)
                .filter(matter -> matter.gain() > 1e-9)
                .forEach(matter ->
                        lines.add("What matters most is " + matter.what() + ": settling it well takes at least "
                                + Page.number(matter.gain(), 2) + " off the worst case."));
        return lines;
    }

    /** The worst expected tardiness, as a range if its bounds have not met. */
    private String worstInWords() {
        String lower = Page.number(policy.value(), 2);
        return policy.worst().isExact()
                ? lower
                : lower + " to " + Page.number(policy.worst().upper(), 2);
    }

    private Stream<Map.Entry<String, Double>> ranked() {
        return criticality.entrySet().stream().filter(entry -> entry.getValue() > 0);
    }

    private Map<String, List<?>> curves() {
        Prospect prospect = policy.model().prospect();
        double from = Math.min(prospect.due() > 0 ? prospect.due() : p50, independent.quantile(0.05));
        double to = Math.max(prospect.due(), policy.promise(Math.min(tolerated, 0.002 * p50)));
        List<Double> dues = IntStream.rangeClosed(0, STEPS)
                .mapToObj(step -> Figures.round(from + (to - from) * step / STEPS, 4))
                .toList();
        Map<String, List<?>> curves = new LinkedHashMap<>();
        curves.put(
                prospect.isQuicklyExact() ? "Worst case" : "Worst case, at most",
                dues.stream()
                        .map(due -> List.of(
                                due, Figures.round(prospect.dueIn(due).quickly().upper(), 3)))
                        .toList());
        curves.put(
                "All independent",
                dues.stream()
                        .map(due -> List.of(due, Figures.round(independent.tardiness(due), 3)))
                        .toList());
        return curves;
    }

    /** Adds a chart of the most critical among some activities, if any is critical. */
    static void addCriticality(Page page, Model model, WorstCase worst, Predicate<Integer> shown) {
        List<Integer> ranking =
                worst.ranking().stream().filter(shown).limit(SHOWN).toList();
        List<Long> shares = ranking.stream()
                .map(activity -> Math.round(100 * worst.criticalities().get(activity) / worst.lateChance()))
                .toList();
        page.heading("Criticality");
        if (ranking.isEmpty()) {
            page.text("Nothing is critical: even the worst case ends on time.");
        } else {
            page.text("Of the late endings in the worst case, the share in which each activity is on the"
                            + " critical path.")
                    .chart(
                            "The most critical activities",
                            new Page.Chart(
                                    "bar",
                                    "Share of late endings, %",
                                    "",
                                    ranking.stream()
                                            .map(activity -> Titles.of(model, activity))
                                            .toList(),
                                    Map.of("Criticality", shares)));
        }
    }

    /** A page with the curve of tardiness against the due date, and the rankings. */
    @Override
    public Page page() {
        Page page = new Page(
                        "Schedule risk of " + policy.model().name(),
                        "In periods of "
                                + Durations.format(policy.model().timing().period()) + ", and due in period "
                                + Page.number(policy.model().terms().due(), 1))
                .tiles(List.of(
                        new Page.Tile("Worst expected tardiness", worstInWords()),
                        new Page.Tile("If all is independent", Page.number(expectedTardiness, 2)),
                        new Page.Tile("Safe promise, period", Page.number(promise, 2))))
                .list(summary())
                .heading("Tardiness against the due date")
                .chart(
                        "Expected tardiness by due date",
                        new Page.Chart(
                                "line", "Due date, periods", "Expected tardiness, periods", List.of(), curves()));
        addWorstCase(page);
        addCriticality(page, policy.model(), policy.worst(), activity -> true);
        return matters.isEmpty()
                ? page
                : page.heading("Doubtful links and branches")
                        .table(
                                List.of("What", ">Settling it well takes off at least"),
                                matters.stream()
                                        .limit(SHOWN)
                                        .map(matter -> List.of(matter.what(), Page.number(matter.gain(), 2))));
    }
}
