package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.portfolio.FlowTimes;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Makes simpler shops to stand in for one that no table can hold. A shop is <i>plain</i> if its durations are
 * exponential and lateness costs nothing. Only a plain shop has a table.
 */
final class PlainShops {
    /** At least this share of a late cost counts as holding, so that no order is left waiting for ever. */
    private static final double LEAST_LATE_SHARE = 0.01;

    private PlainShops() {}

    /** Whether a shop's durations are exponential, and lateness costs nothing. */
    static boolean isPlain(PortfolioModel model) {
        return isExponential(model)
                && model.types().stream().allMatch(type -> type.terms().late() == 0);
    }

    static boolean isExponential(PortfolioModel model) {
        return model.types().stream()
                .flatMap(type -> type.activities().stream())
                .allMatch(activity -> activity.duration() == null);
    }

    /**
     * The plain shop that is most like a model. A period of delay costs an order its late cost only if the order
     * ends late, so that cost is added to holding in proportion to the orders that were seen to end late.
     */
    static PortfolioModel plain(PortfolioModel model, FlowTimes seen) {
        return withTypes(model, number -> {
            OrderType type = model.types().get(number);
            OrderType.Terms terms = type.terms();
            double holding = terms.holding() + terms.late() * Math.max(LEAST_LATE_SHARE, seen.lateShare(number));
            return new OrderType(
                    type.id(),
                    new OrderType.Terms(terms.arrivalRate(), holding, terms.payoff(), Double.NaN, 0),
                    type.activities().stream()
                            .map(work ->
                                    new OrderType.Activity(work.id(), work.after(), work.resource(), work.mean(), null))
                            .toList());
        });
    }

    static PortfolioModel with(PortfolioModel model, int maxOrders, boolean preempt) {
        return new PortfolioModel(
                model.name(),
                model.timing(),
                model.resources(),
                model.types(),
                new PortfolioModel.Regime(maxOrders, preempt, null));
    }

    /**
     * A plain shop with interruptions, and room for the given number of orders. If the real shop has more room,
     * turning an arrival away costs about what the arrival would have cost by waiting (Melchiors, section 7.4.3.2).
     */
    static PortfolioModel preemptive(PortfolioModel plain, int room) {
        PortfolioModel shop = with(plain, room, true);
        if (room == plain.regime().maxOrders()) {
            return shop;
        }
        double rate = plain.arrivalRate();
        return withTypes(shop, number -> {
            OrderType type = plain.types().get(number);
            double payoff = 2 * type.terms().holding() * room / rate;
            return new OrderType(
                    type.id(),
                    new OrderType.Terms(type.terms().arrivalRate(), type.terms().holding(), payoff, Double.NaN, 0),
                    type.activities());
        });
    }

    private static PortfolioModel withTypes(PortfolioModel model, IntFunction<OrderType> type) {
        return new PortfolioModel(
                model.name(),
                model.timing(),
                model.resources(),
                IntStream.range(0, model.types().size()).mapToObj(type).toList(),
                model.regime());
    }
}
