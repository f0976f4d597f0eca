package dev.hasten.solver.expedite;

/** Chooses the efforts for a period. States and plans are as {@link ExpediteModel} describes them. */
@FunctionalInterface
public interface Rule {
    /**
     * The plan for a state that is not finished.
     *
     * @param periodsLeft until the order is due; zero or less once every further period is late
     */
    int[] plan(int[] state, int periodsLeft);
}
