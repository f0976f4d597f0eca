package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.portfolio.Dispatcher;
import dev.hasten.solver.portfolio.PortfolioModel;
import dev.hasten.solver.portfolio.PortfolioPolicy;
import java.util.Optional;

/** Lets a test store a dispatcher that the solver would not have chosen. */
public final class SolvedShops {
    private SolvedShops() {}

    public static PortfolioPolicy of(PortfolioModel model, String method, Dispatcher dispatcher) {
        return new SolvedShop(model, method, dispatcher, 0, Optional.empty());
    }
}
