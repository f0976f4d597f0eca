package dev.hasten.solver.reschedule;

/** A way of booking, moving and starting activities. */
@FunctionalInterface
public interface SchedulingRule {
    /** What to do in a situation in which the project is not over. */
    Advice advise(Situation situation);
}
