package dev.hasten.solver.admission;

/** Takes the decisions at a bottleneck: which orders to accept, which to start, and when to work overtime. */
public interface Desk {
    /** What to do with an order whose type is not known. */
    enum Verdict {
        REJECT,
        ACCEPT,
        PLAN
    }

    /** What to do with an arrival of which only the family is known. */
    Verdict onArrival(Backlog backlog, int family);

    /** Whether to take an order whose type is known. */
    boolean accepts(Backlog backlog, int type);

    /** The type to start, of those that wait at an idle bottleneck. */
    int next(Backlog backlog);

    /** Whether to work overtime on the order in service. */
    boolean overtime(Backlog backlog);
}
