package dev.hasten.solver;

import java.io.DataOutput;
import java.io.IOException;
import java.util.OptionalInt;

/** A decision problem of some kind, ready to be solved. */
public interface Model {
    /** The name by which events refer to this model. */
    String name();

    /** The kind, as written in a model file. */
    String kind();

    Timing timing();

    Network network();

    /** An activity's name for people. */
    default String title(int activity) {
        return network().id(activity);
    }

    /** What its value measures. */
    default Objective objective() {
        return Objective.COST;
    }

    /** Whether its orders compete, and so are decided on together, as a pool. Its value is then a rate. */
    default boolean isPooled() {
        return objective() == Objective.COST_RATE || objective() == Objective.PROFIT_RATE;
    }

    /** The periods that an order has unless it is promised otherwise. */
    default OptionalInt due() {
        return OptionalInt.empty();
    }

    /** The periods that an activity takes on average. */
    double meanPeriods(int activity);

    /** The periods that the longest chain of activities takes when each takes its mean time. */
    default double criticalPath() {
        return network().longestPath(this::meanPeriods);
    }

    /** The periods that an order may well go on for without any report. */
    default double longestSilence() {
        return 2 * criticalPath();
    }

    /** How large an exact solution would be. Counts without allocating any table. */
    Size size();

    /**
     * Refuses a model that no method can solve within so many bytes. The check is quick.
     *
     * @throws ModelException with the limit and the remedy
     */
    default void requireFit(long memory) {}

    /**
     * Finds the best policy.
     *
     * @throws ModelException if an exact policy is asked for, and is too large for the memory allowed
     * @throws java.util.concurrent.CancellationException if the options' progress asks to stop
     */
    Policy solve(SolveOptions options);

    /** The oldest format of policy file that can hold it. */
    default int fileFormat() {
        return timing().reporting().equals(Reporting.USUAL)
                        && timing().sequencing().equals(Sequencing.USUAL)
                ? 1
                : 2;
    }

    /** Writes the model as it stands in a policy file. Models that mean the same write the same bytes. */
    void write(DataOutput out) throws IOException;

    /** Whether its orders compete for capacity. Its policy and its value are then those of an order that has it all. */
    default boolean sharesCapacity() {
        return false;
    }
}
