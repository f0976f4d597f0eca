package dev.hasten.analysis.results;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.hasten.analysis.page.Page;
import dev.hasten.schemas.Uptake;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Words {@link Results} as sections of a page, for the control tower and the replay report alike. */
public final class ResultsPage {
    private static final Map<String, String> UPTAKES = Map.of(
            Uptake.FOLLOWED.toString(), "Followed, as reported",
            Uptake.ASSUMED.toString(), "Commanded, never confirmed",
            Uptake.PARTLY.toString(), "Followed in part",
            Uptake.IGNORED.toString(), "Not followed",
            Uptake.NONE.toString(), "None was given");

    private final Results results;
    private final Page page;

    public ResultsPage(Results results, Page page) {
        this.results = results;
        this.page = page;
    }

    /** The headline figures, and any warning. */
    public ResultsPage summary() {
        Results.Group total = results.total();
        List<Page.Tile> tiles = new ArrayList<>(List.of(
                new Page.Tile("Finished", Page.count(total.orders() - total.open())),
                new Page.Tile("Past due, still open", Page.count(total.open())),
                new Page.Tile("On time", percent(total.onTimeShare()))));
        if (!results.advice().isEmpty()) {
            tiles.add(new Page.Tile("Spent on speeding up", Page.money(total.spend())));
            tiles.add(new Page.Tile("Estimated saving, after that", Page.money(total.estimatedSaving())));
        }
        page.tiles(tiles);
        Optional.ofNullable(results.forecasts()).map(Results.Forecasts::drift).ifPresent(page::warning);
        return this;
    }

    /** What came of the advice. */
    public ResultsPage advice() {
        if (results.advice().isEmpty()) {
            return this;
        }
        int unknown = results.total().notEstimated();
        page.heading("Was the advice followed, and what came of it")
                .table(
                        List.of(
                                "Advice",
                                ">Orders",
                                ">On time",
                                ">Forecast on time without it",
                                ">Spent",
                                ">Estimated saving"),
                        results.advice().stream()
                                .map(group -> List.of(
                                        requireNonNull(UPTAKES.get(group.name())),
                                        Page.count(group.orders()),
                                        percent(group.onTimeShare()),
                                        percent(group.unaidedOnTimeShare()),
                                        Page.money(group.spend()),
                                        Page.money(group.estimatedSaving()))))
                .text("The saving is an estimate, since nobody saw these orders go on"
                        + " without the advice. It is what the model expected"
                        + " an order to cost at the usual effort, less what it"
                        + " then cost in efforts, fees and lateness."
                        + " Only orders whose advice was followed count, and one"
                        + " that was late all the same counts as a loss."
                        + (unknown == 0
                                ? ""
                                : " Left out, since their due time or prices changed: " + Page.count(unknown) + "."));
        if (results.total().open() > 0) {
            page.text("The table has finished orders only. Those that are past due and"
                    + " still open count as late in the share at the top.");
        }
        return this;
    }

    /** How true the first late chances were. */
    public ResultsPage forecasts(boolean withChart) {
        Results.Forecasts forecasts = results.forecasts();
        page.heading("Do the late chances hold");
        if (forecasts == null) {
            page.text("No order with a forecast has reached its due time yet.");
            return this;
        }
        page.table(
                        List.of(
                                ">Orders that were due",
                                ">Forecast late",
                                ">Were late",
                                ">Brier score",
                                ">Of the base rate"),
                        Stream.of(List.of(
                                Page.count(forecasts.orders()),
                                percent(forecasts.forecastLateShare()),
                                percent(forecasts.lateShare()),
                                Page.number(forecasts.brier(), 3),
                                Page.number(forecasts.baseRateBrier(), 3))))
                .text("This judges each order's first late chance. A lower Brier score is better."
                        + " The base rate gives every order the share of these orders that were late.");
        if (withChart) {
            page.chart(
                    "The share of orders that were late, by their forecast",
                    new Page.Chart(
                            "calibration",
                            "Forecast late chance, %",
                            "Were late, %",
                            List.of(),
                            Map.of("Orders", forecasts.points())));
        }
        return this;
    }

    /** The models, suppliers and lanes side by side. */
    public ResultsPage scorecards() {
        for (Results.Scorecard card : results.scorecards()) {
            String label = requireNonNullElse(card.label(), "model");
            page.heading("By " + label)
                    .table(
                            List.of(
                                    "Name",
                                    ">Orders",
                                    ">On time",
                                    ">Days late, if late",
                                    ">Spent",
                                    ">Estimated saving"),
                            card.rows().stream()
                                    .map(group -> List.of(
                                            group.name()
                                                    + (group.clearlyWorse() ? " (clearly worse than the rest)" : ""),
                                            Page.count(group.orders()),
                                            percent(group.onTimeShare()),
                                            Page.number(requireNonNullElse(group.meanDaysLate(), Double.NaN), 1),
                                            Page.money(group.spend()),
                                            Page.money(group.estimatedSaving()))));
            if (card.values() > card.rows().size()) {
                page.text("Of " + Page.count(card.values()) + ", these have the most late orders beyond their share.");
            }
        }
        return this;
    }

    private static String percent(@Nullable Double share) {
        return Page.percent(requireNonNullElse(share, Double.NaN));
    }
}
