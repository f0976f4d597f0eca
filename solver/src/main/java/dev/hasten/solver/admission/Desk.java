package dev.hasten.solver.admission;

/** Takes the decisions at a bottleneck. */
public interface Desk {
    /** What to do with an order whose type is not known. */
    enum Verdict {
        REJECT,
        ACCEPT,
        PLAN
    }

    /** For an arrival of a family. */
    Verdict onArrival(Backlog backlog, int family);

    /** Whether to take an order whose type is known. */
    boolean accepts(Backlog backlog, int type);

    /** The type to start, of those that wait at an idle bottleneck. */
    int next(Backlog backlog);

    /** Whether to work overtime on the order in service. */
    boolean overtime(Backlog backlog);
}
