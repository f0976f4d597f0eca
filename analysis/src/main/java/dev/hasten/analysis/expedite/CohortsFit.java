package dev.hasten.analysis.expedite;

import dev.hasten.analysis.fit.Fitter;
import dev.hasten.analysis.fit.PastOrder;
import dev.hasten.analysis.page.Page;
import dev.hasten.analysis.view.OrderWords;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.Factors;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.Predictors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits several models at once, in three steps: the durations of their legs, then the odds that an order ends late, and
 * then how far those odds can be trusted.
 */
final class CohortsFit {
    private static final int MOST_ORDERS = 100_000;
    private static final int MOST_IN_TRIAL = 30_000;

    /** The share of the orders, the oldest, that the trial learns from. */
    private static final double TRIAL = 0.75;

    private CohortsFit() {}

    /** The fitted models, in the cohorts' order. Each cohort's orders are in order of their opening. */
    static List<Fitter.Fitted> of(List<Cohort> all) {
        List<Cohort> cohorts = thinned(all, MOST_ORDERS);
        LegsFit legs = new LegsFit(cohorts).withPace();
        List<Fitter.Fitted> fitted = new ArrayList<>();
        List<Cohort> withLegs = new ArrayList<>();
        List<List<Fitter.Evidence>> evidence = new ArrayList<>();
        for (Cohort cohort : cohorts) {
            evidence.add(new ArrayList<>());
            withLegs.add(cohort.under(legs.model(cohort, evidence.get(evidence.size() - 1))));
        }
        Optional<OddsFit> odds = OddsFit.of(withLegs);
        double trust = odds.isPresent() ? trust(thinned(cohorts, MOST_IN_TRIAL)) : 1;
        for (int i = 0; i < withLegs.size(); i++) {
            ExpediteModel model = withLegs.get(i).model();
            Predictors own = model.predictors();
            // With odds, each order is solved by itself, which is slow. A model that does not need that anyway
            // gets the odds only if they clearly improve its forecasts.
            Factors late = odds.filter(fit -> model.followsPlans() || fit.improves(fit.odds(trust)))
                    .map(fit -> fit.odds(trust))
                    .orElse(null);
            ExpediteModel whole =
                    model.predicting(new Predictors(own.expected(), own.untilDue(), own.onceStarted(), late));
            fitted.add(new Fitter.Fitted(whole, evidence.get(i), notes(whole, trust)));
        }
        return fitted;
    }

    private static List<Cohort> thinned(List<Cohort> cohorts, int most) {
        return cohorts.stream()
                .map(cohort -> new Cohort(cohort.model(), PastOrder.thinned(cohort.orders(), most)))
                .toList();
    }

    /** From 0 to 1: how far the newer orders bear out the odds that are learnt from the older ones. */
    private static double trust(List<Cohort> cohorts) {
        long[] openings = cohorts.stream()
                .flatMap(cohort -> cohort.orders().stream())
                .filter(PastOrder::isJudged)
                .mapToLong(PastOrder::opened)
                .sorted()
                .toArray();
        if (openings.length == 0) {
            return TRIAL;
        }
        long split = openings[(int) (TRIAL * openings.length)];
        List<Cohort> older =
                cohorts.stream().map(cohort -> cohort.before(split)).toList();
        LegsFit legs = new LegsFit(older);
        List<Cohort> withLegs = older.stream()
                .map(cohort -> cohort.under(legs.model(cohort, new ArrayList<>())))
                .toList();
        List<Cohort> newer = IntStream.range(0, withLegs.size())
                .mapToObj(i -> cohorts.get(i).from(split).under(withLegs.get(i).model()))
                .toList();
        return OddsFit.of(withLegs).map(fit -> fit.trust(OddsFit.rows(newer))).orElse(TRIAL);
    }

    private static List<String> notes(ExpediteModel model, double trust) {
        List<String> notes = new ArrayList<>();
        Predictors predictors = model.predictors();
        for (Activity leg : model.activities()) {
            String name = Spelling.quote(leg.name());
            Factors expected = predictors.expected().get(leg.id());
            if (predictors.untilDue().contains(leg.id())) {
                notes.add(name + " usually ends when the order is due.");
            } else if (expected != null && !inputs(expected).isEmpty()) {
                notes.add("The time of " + name + " depends on " + inputs(expected) + ".");
            }
            if (predictors.onceStarted().containsKey(leg.id())) {
                notes.add(name + " waits before it starts, and its duration includes that wait.");
            }
        }
        Factors odds = predictors.lateOdds();
        if (odds != null && !inputs(odds).isEmpty()) {
            notes.add("Beyond the durations, lateness depends on " + inputs(odds) + ".");
        }
        if (odds != null && trust < 1) {
            notes.add("The newest orders bore out " + (trust == 0 ? "none" : "only part")
                    + " of what older ones taught, so late chances are moved " + Page.percent(1 - trust)
                    + " of the way to the base rate.");
        }
        return notes;
    }

    private static String inputs(Factors factors) {
        List<String> inputs = Stream.concat(factors.curves().keySet().stream(), factors.tables().keySet().stream())
                .filter(input -> !input.equals(Factors.FORECAST))
                .map(input -> switch (input) {
                    case Factors.PROMISE -> "the promised lead time";
                    case Factors.PLAN -> "the order's plan";
                    case Factors.PACE -> "how slow the earlier steps were";
                    case Factors.WEEKDAY -> "the weekday of the opening";
                    default -> Spelling.quote(input.substring(input.indexOf('.') + 1));
                })
                .toList();
        return OrderWords.listed(inputs, inputs.size());
    }
}
