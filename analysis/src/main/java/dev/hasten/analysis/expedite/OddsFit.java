package dev.hasten.analysis.expedite;

import dev.hasten.analysis.fit.PastOrder;
import dev.hasten.analysis.regression.FactorFit;
import dev.hasten.analysis.regression.Outcomes;
import dev.hasten.solver.Factors;
import dev.hasten.solver.Mean;
import dev.hasten.solver.OrderTraits;
import dev.hasten.solver.expedite.OwnDurations;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Estimates an order's odds of ending late, from the odds that its durations give and all else that is known at its
 * opening. Durations are fitted leg by leg, and their errors add up. These odds correct the sum.
 */
final class OddsFit {
    private static final int LEAST_ORDERS = 150;
    private static final int LEAST_OF_EACH = 8;

    /** Where more orders than this share were hurried, lateness says little of the usual effort. */
    private static final double MOST_AIDED = 0.1;

    /** A difference counts as clear once it is this many standard errors. */
    private static final double CLEARLY = 3;

    private static final int BATCHES = 8;

    private final List<Row> rows;
    private final FactorFit fit;
    private final double baseOdds;

    /** An order whose due time has come, with the odds that its model's durations gave it. */
    record Row(long opened, OrderTraits traits, double forecast, boolean late) {
        double chance(Factors odds) {
            double own =
                    odds.of(traits::text, input -> input.equals(Factors.FORECAST) ? forecast : traits.number(input));
            return own / (1 + own);
        }
    }

    private OddsFit(List<Row> rows) {
        this.rows = rows;
        boolean[] late = new boolean[rows.size()];
        for (int row = 0; row < late.length; row++) {
            late[row] = rows.get(row).late;
        }
        Outcomes outcomes = Outcomes.ofLateness(late);
        baseOdds = StrictMath.exp(outcomes.start());
        fit = new FactorFit(rows.size())
                .offer(Factors.FORECAST, row -> rows.get(row).forecast)
                .offer(rows.stream().map(Row::traits).toList())
                .run(outcomes, row -> 1);
    }

    /** Fits the odds, once the legs are fitted. Empty if there are too few orders, or too many were hurried. */
    static Optional<OddsFit> of(List<Cohort> cohorts) {
        List<Row> rows = rows(cohorts);
        long late = rows.stream().filter(Row::late).count();
        long aided = cohorts.stream()
                .flatMap(cohort -> cohort.orders().stream())
                .filter(PastOrder::aided)
                .count();
        boolean enough = rows.size() >= LEAST_ORDERS && Math.min(late, rows.size() - late) >= LEAST_OF_EACH;
        return enough && aided <= MOST_AIDED * rows.size() ? Optional.of(new OddsFit(rows)) : Optional.empty();
    }

    static List<Row> rows(List<Cohort> cohorts) {
        return cohorts.stream()
                .flatMap(cohort -> cohort.orders().parallelStream()
                        .filter(PastOrder::isJudged)
                        .map(order -> {
                            OrderTraits traits = order.traits(cohort.model().timing());
                            return new Row(
                                    order.opened(),
                                    traits,
                                    new OwnDurations(cohort.model(), traits).forecastOdds(),
                                    order.isLate());
                        })
                        .toList()
                        .stream())
                .filter(row -> !Double.isNaN(row.forecast))
                .sorted(Comparator.comparingLong(Row::opened))
                .toList();
    }

    /** The odds at a level of trust. At 1 they are as fitted, and at 0 they are the base rate's. */
    Factors odds(double trust) {
        return fit.factors(
                StrictMath.pow(fit.base(), trust) * StrictMath.pow(baseOdds, 1 - trust) * fit.drift(), trust);
    }

    /**
     * The level of trust that scores best on later orders. Those few orders are a noisy judge. So the result is moved
     * halfway towards full trust, unless the fitted odds clearly lose to the base rate.
     */
    double trust(List<Row> later) {
        double[] scores = IntStream.rangeClosed(0, 4)
                .mapToObj(quarters -> odds(quarters / 4.0))
                .mapToDouble(odds -> brier(later, row -> row.chance(odds)))
                .toArray();
        double best = IntStream.range(0, scores.length)
                        .reduce((one, other) -> scores[other] <= scores[one] ? other : one)
                        .orElseThrow()
                / 4.0;
        Factors none = odds(0);
        Factors all = odds(1);
        Mean loss = new Mean();
        // Orders that are placed together tend to be late together, so the standard error comes from batches of them.
        for (int batch = 0; batch < BATCHES; batch++) {
            List<Row> own = later.subList(batch * later.size() / BATCHES, (batch + 1) * later.size() / BATCHES);
            loss.add(brier(own, row -> row.chance(all)) - brier(own, row -> row.chance(none)));
        }
        return loss.value() > CLEARLY * loss.standardError() ? best : (best + 1) / 2;
    }

    /** Whether the odds do clearly better than the durations alone, on the orders that they were fitted to. */
    boolean improves(Factors odds) {
        Mean gain = new Mean();
        rows.forEach(row -> gain.add(error(row, row.forecast / (1 + row.forecast)) - error(row, row.chance(odds))));
        return gain.value() > CLEARLY * gain.standardError();
    }

    private static double brier(List<Row> rows, ToDoubleFunction<Row> chance) {
        return rows.stream()
                .mapToDouble(row -> error(row, chance.applyAsDouble(row)))
                .average()
                .orElse(0);
    }

    private static double error(Row row, double chance) {
        double miss = chance - (row.late ? 1 : 0);
        return miss * miss;
    }
}
