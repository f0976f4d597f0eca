package dev.hasten.solver.portfolio;

import java.util.List;

/** Decides which activities run in a shop. */
public interface Dispatcher {
    /**
     * Starts work on idle units. If the model allows interruptions, it chooses all the work afresh.
     *
     * @param jobs the orders in the shop, oldest first
     * @return false if this dispatcher does not cover the state, so that a priority rule decided instead
     */
    boolean dispatch(PortfolioModel model, List<Job> jobs, double now);
}
