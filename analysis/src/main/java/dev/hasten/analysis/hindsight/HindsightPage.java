package dev.hasten.analysis.hindsight;

import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.results.ResultsPage;
import dev.hasten.controller.engine.NamedPolicy;
import dev.hasten.controller.tracking.Figures;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Words a {@link Hindsight} as a page. */
public final class HindsightPage {
    private static final int MOST_ACTIVITIES = 12;
    private static final int STEPS = 40;

    private final Hindsight hindsight;
    private final Page page;

    private HindsightPage(Hindsight hindsight, Page page) {
        this.hindsight = hindsight;
        this.page = page;
    }

    /** The page for a replay of the logs that {@code source} names. */
    public static String html(Hindsight hindsight, String source) {
        HindsightPage report = new HindsightPage(hindsight, new Page("Hasten replay report", source));
        if (!hindsight.hasOnlyPools()) {
            report.summary();
            new ResultsPage(hindsight.results(), report.page.heading("Results"))
                    .summary()
                    .advice()
                    .forecasts(false)
                    .scorecards();
            addForecasts(hindsight, Double.NaN, report.page);
            report.advice();
        }
        PoolSections.add(hindsight.pools, report.page);
        report.assumptions();
        return report.page.html();
    }

    /**
     * Adds the sections on the forecasts and on what causes lateness.
     *
     * @param baseRate the late share of earlier orders; NaN to take that of these same orders
     */
    public static void addForecasts(Hindsight hindsight, double baseRate, Page page) {
        HindsightPage report = new HindsightPage(hindsight, page);
        report.calibration(baseRate);
        report.warnings();
        report.causes();
        report.labels();
    }

    private void labels() {
        List<LateLabels.Group> worst = hindsight.labels.worst(MOST_ACTIVITIES);
        if (!worst.isEmpty()) {
            page.heading("Which suppliers, lanes and other labels are late most")
                    .text("Of all these orders " + Page.percent(hindsight.labels.lateShare())
                            + " were late. These groups were late clearly more often."
                            + " Groups overlap, and one may only share the cause of another.")
                    .table(
                            List.of("Label", "Value", ">Orders", ">Late", ">More late orders than usual"),
                            worst.stream()
                                    .map(group -> List.of(
                                            group.label(),
                                            group.value(),
                                            Page.count(group.orders()),
                                            Page.percent((double) group.late() / (double) group.orders()),
                                            Page.number(group.excess(), 0))));
        }
    }

    private void summary() {
        page.tiles(List.of(
                new Page.Tile("Orders finished", Page.count(hindsight.finished)),
                new Page.Tile(
                        "Finished late",
                        Page.count(hindsight.notice.size()) + " ("
                                + Page.percent(hindsight.notice.size() / (double) hindsight.finished) + ")"),
                new Page.Tile("Median notice, days", Page.number(medianNotice(), 1)),
                new Page.Tile("Saving expected at the openings", Page.money(hindsight.saving))));
        page.text("Not finished: " + Page.count(hindsight.open.size())
                + " orders that were still open when the log ended, and " + Page.count(hindsight.cancelled)
                + " that were cancelled.");
    }

    /** The days of warning that the median late order had. One that was never flagged had none. */
    private double medianNotice() {
        return hindsight.notice.stream()
                .sorted()
                .skip(hindsight.notice.size() / 2)
                .findFirst()
                .map(days -> Math.max(0, days))
                .orElse(Double.NaN);
    }

    private void calibration(double baseRate) {
        page.heading("How well the forecasts were calibrated");
        if (hindsight.atOpening.orders() == 0) {
            page.text("No order with a due time has ended or passed it.");
            return;
        }
        Map<String, Scores> moments = new LinkedHashMap<>();
        moments.put("At the opening", hindsight.atOpening);
        moments.put("Halfway to the due time", hindsight.atHalf);
        Map<String, List<?>> points = new LinkedHashMap<>();
        moments.forEach((moment, scores) -> points.put(moment, scores.chances.points()));
        page.text("Of the orders given a 30% chance of being late, 30% should be."
                        + " On the dashed line they were; above it, the forecasts were too hopeful.")
                .chart(
                        "The share of orders that were late, by their forecast",
                        new Page.Chart("calibration", "Forecast late chance, %", "Were late, %", List.of(), points))
                .table(
                        List.of(
                                "Forecast",
                                ">Orders",
                                ">Brier score",
                                ">Of the base rate",
                                ">Days off",
                                ">Of the due date",
                                ">Within P10 to P90"),
                        moments.entrySet().stream().map(moment -> row(moment.getKey(), moment.getValue(), baseRate)))
                .text("The Brier score is the mean squared error of the late"
                        + " chance; lower is better. The base rate always gives "
                        + (Double.isNaN(baseRate)
                                ? "the share of these orders that turned out late."
                                : "the share of earlier orders that were late.")
                        + " Days off is the mean distance from the real end." + " Each row compares on the same orders,"
                        + " and one that had ended by halfway is left out there.");
    }

    private static List<String> row(String moment, Scores scores, double baseRate) {
        return List.of(
                moment,
                Page.count(scores.orders()),
                Page.number(scores.brier(), 3),
                Page.number(scores.brierOfAlways(Double.isNaN(baseRate) ? scores.lateShare() : baseRate), 3),
                Page.number(scores.daysOff(), 1),
                Page.number(scores.promiseDaysOff(), 1),
                Page.percent(scores.withinRange()));
    }

    private void warnings() {
        page.heading("How early late orders were flagged");
        double[] notice = hindsight.notice.stream()
                .mapToDouble(days -> days)
                .filter(days -> days >= 0)
                .sorted()
                .toArray();
        page.text("An order is flagged once its late chance reaches " + Page.percent(Hindsight.WARNING) + ". Of "
                + Page.count(hindsight.notice.size()) + " late orders, " + Page.count(notice.length)
                + " were flagged by their due time"
                + (notice.length == 0
                        ? ""
                        : ", half of those at least " + Page.number(notice[notice.length / 2], 1) + " days before it")
                + ". Orders that were flagged and still ended on time: " + Page.count(hindsight.falseAlarms) + ".");
        if (notice.length > 0) {
            double longest = notice[notice.length * 98 / 100];
            List<List<Double>> curve = IntStream.rangeClosed(0, STEPS)
                    .mapToDouble(step -> longest * step / STEPS)
                    .mapToObj(days -> List.of(Figures.round(days, 3), Math.rint(100 * flagged(days))))
                    .toList();
            page.chart(
                    "The share of late orders flagged, by the notice given",
                    new Page.Chart(
                            "line",
                            "Days before the due time",
                            "Late orders flagged, %",
                            List.of(),
                            Map.of("Flagged", curve)));
        }
    }

    /** The share of the late orders that were flagged at least so many days before their due time. */
    private double flagged(double days) {
        return (double) hindsight.notice.stream()
                        .filter(notice -> notice >= days)
                        .count()
                / hindsight.notice.size();
    }

    private void causes() {
        page.heading("Which activities cause the delays");
        List<Map.Entry<Hindsight.Place, Hindsight.Delay>> worst = hindsight.delays.entrySet().stream()
                .filter(entry -> entry.getValue().daysBeyondMean > 0)
                .sorted(Comparator.<Map.Entry<Hindsight.Place, Hindsight.Delay>>comparingDouble(
                                entry -> -entry.getValue().daysBeyondMean)
                        .thenComparing(entry -> entry.getKey().toString()))
                .limit(MOST_ACTIVITIES)
                .toList();
        if (worst.isEmpty()) {
            page.text("No late order had an activity that took longer than its model's mean.");
            return;
        }
        double all = hindsight.delays.values().stream()
                .mapToDouble(delay -> delay.daysBeyondMean)
                .sum();
        List<String> names = worst.stream()
                .map(entry -> entry.getKey().title()
                        + (hindsight.catalog.active().size() > 1
                                ? " (" + entry.getKey().model() + ")"
                                : ""))
                .toList();
        page.text("In each late order, the chain of activities that decided its end"
                        + " is charged with the days that each took beyond its model's mean.")
                .chart(
                        "The days of delay, by activity",
                        new Page.Chart(
                                "bar",
                                "Days beyond the mean, in all late orders",
                                "",
                                names,
                                Map.of(
                                        "Days",
                                        worst.stream()
                                                .map(entry -> Figures.round(entry.getValue().daysBeyondMean, 3))
                                                .toList())))
                .table(
                        List.of(
                                "Activity",
                                ">Share of the delay",
                                ">Late orders",
                                ">Mean days in them",
                                ">Model's mean"),
                        IntStream.range(0, worst.size()).mapToObj(i -> {
                            Hindsight.Delay delay = worst.get(i).getValue();
                            return List.of(
                                    names.get(i),
                                    Page.percent(delay.daysBeyondMean / all),
                                    Page.count(delay.orders),
                                    Page.number(delay.daysTaken / (double) delay.orders, 1),
                                    Page.number(delay.meanDays, 1));
                        }));
    }

    private void advice() {
        page.heading("What the policy would have advised")
                .table(
                        List.of("Action", ">Commands"),
                        hindsight.advice.entrySet().stream()
                                .sorted(Map.Entry.<String, Long>comparingByValue()
                                        .reversed())
                                .map(entry -> List.of(entry.getKey(), Page.count(entry.getValue()))))
                .text("An upgrade that the log reports as bought needs no command, and is not counted here.")
                .text("Following the advice from each opening is expected to save " + Page.money(hindsight.saving)
                        + " over the " + Page.count(hindsight.finished, "finished order")
                        + ", after the cost of the efforts.");
    }

    private void assumptions() {
        List<NamedPolicy> policies = hindsight.catalog.active().values().stream()
                .map(hindsight.catalog::policy)
                .toList();
        page.heading("Assumptions");
        if (hindsight.hasOnlyPools()) {
            page.text("The queues are those that the log's events show."
                    + " They are no estimate of what the advice would do.");
        } else {
            page.list(assumptionsOnOrders());
        }
        page.table(
                List.of("Model", "Policy", "Method"),
                policies.stream()
                        .map(policy -> List.of(
                                policy.model(),
                                policy.id(),
                                policy.policy().method().toString())));
    }

    private List<String> assumptionsOnOrders() {
        return List.of(
                "The saving is the models' expectation at each opening, against going on as usual."
                        + " It was not observed, and is only as true as the models' costs,"
                        + " speed-ups and distributions.",
                "Every effort is taken to be available at its price when it is asked for."
                        + " Orders compete only for the capacity that their models list under `shared`.",
                hindsight.shadow
                        ? "The log is taken as history in which nobody followed the advice,"
                                + " so the forecasts judged are those at the usual effort."
                        : "The commands are taken to have been followed,"
                                + " so the forecasts judged are those under the policy."
                                + " For history in which they were not, replay with --shadow.",
                "Models that were fitted to this same log look better here than they will on new orders.",
                "Orders that were still open and not yet due are left out, and they tend to be the slow ones.");
    }
}
