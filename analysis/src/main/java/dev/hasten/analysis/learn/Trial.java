package dev.hasten.analysis.learn;

import dev.hasten.analysis.hindsight.Hindsight;
import dev.hasten.analysis.hindsight.Scores;
import dev.hasten.analysis.page.Page;
import dev.hasten.controller.Kinds;
import dev.hasten.controller.engine.Catalog;
import dev.hasten.controller.engine.Settings;
import dev.hasten.controller.replay.Replay;
import dev.hasten.schemas.Event;
import dev.hasten.schemas.Origin;
import dev.hasten.solver.Model;
import dev.hasten.solver.SolveOptions;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;

/**
 * How a model did on the newest orders of a history, having learnt only from what was known before the first of them.
 * The orders go through the engine, so the forecasts judged are those that a user would have seen.
 *
 * @param baseRate the late share of the orders that it learnt from
 */
public record Trial(Instant split, int learntFrom, double baseRate, Hindsight hindsight) {
    private static final double LEAST_GAIN = 0.005;
    private static final double CLEAR_GAIN = 0.1;

    /** Replays events in shadow under a model, up to a time. */
    public static Hindsight replay(Model model, List<Event> events, Instant end) {
        Catalog catalog = Catalog.of(List.of(Kinds.name(model.solve(SolveOptions.defaults()))));
        Hindsight hindsight = new Hindsight(catalog, true);
        Replay replay =
                new Replay(catalog, Settings.HISTORY.inShadow().withStatuses(), hindsight::accept, rejection -> {});
        replay.onStatus(hindsight::accept);
        Origin origin = new Origin("the export", new byte[0]);
        events.stream().sorted(Comparator.comparing(Event::time)).forEach(event -> replay.accept(event, origin));
        replay.advanceTo(end);
        hindsight.finish(end);
        return hindsight;
    }

    /** The verdict, in a few sentences. */
    public List<String> verdict() {
        Scores scores = hindsight.atOpening();
        double base = scores.brierOfAlways(baseRate);
        double gain = base == 0 ? 0 : 1 - scores.brier() / base;
        String chances = "The late chances do not beat the base rate";
        if (gain > LEAST_GAIN) {
            chances = "The late chances beat the base rate by " + Page.percent(gain);
        }
        return List.of(
                chances + ": a Brier score of " + Page.number(scores.brier(), 4) + " against " + Page.number(base, 4)
                        + ", where lower is better.",
                meaningOf(gain),
                "The expected end is " + Page.number(scores.daysOff(), 1)
                        + " days off on average, where the due date is "
                        + Page.number(scores.promiseDaysOff(), 1) + " days off. " + Page.percent(scores.withinRange())
                        + " of the ends lay within the range that should hold 80%.",
                "These are the forecasts at the opening of the " + Page.count(scores.orders(), "order") + " from "
                        + LocalDate.ofInstant(split, ZoneOffset.UTC) + " on, of which "
                        + Page.percent(scores.lateShare()) + " were late.",
                "The model had learnt only from the " + Page.count(learntFrom, "order") + " before that. Of those "
                        + Page.percent(baseRate) + " were late, which is the base rate.");
    }

    /** What a gain over the base rate means for someone who must decide which orders to chase. */
    private static String meaningOf(double gain) {
        if (gain <= LEAST_GAIN) {
            return "So do not rank new orders by their late chances.";
        }
        return gain < CLEAR_GAIN
                ? "That is a small gain: take a new order's late chance as a hint, and no more."
                : "That is a clear gain: the late chances help to tell which new orders need watching.";
    }
}
