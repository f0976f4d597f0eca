package dev.hasten.solver.portfolio;

import java.util.List;

/** Decides what runs. */
public interface Dispatcher {
    /**
     * Starts work on idle units; where work may be interrupted, chooses all of it afresh.
     *
     * @param jobs oldest first
     * @return false if the state is one that it was not made for, so that it fell back on a rule
     */
    boolean dispatch(PortfolioModel model, List<Job> jobs, double now);
}
