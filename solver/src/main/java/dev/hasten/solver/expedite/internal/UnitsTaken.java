package dev.hasten.solver.expedite.internal;

/** What each partial plan of a {@link Menu} takes of the model's limits, while the menu is built up axis by axis. */
final class UnitsTaken {
    private final Axis[] axes;
    private final int[] limits;
    private int axis;

    /** By partial plan, and then by limit. */
    private long[] taken;

    /** Starts with the one plan that has no axis yet. */
    UnitsTaken(Axis[] axes) {
        this.axes = axes;
        limits = axes.length == 0 ? new int[0] : axes[0].limits;
        taken = new long[limits.length];
    }

    /** Whether a partial plan leaves room for an option of the next axis. */
    boolean fits(int plan, int option) {
        for (int limit = 0; limit < limits.length; limit++) {
            if (taken[plan * limits.length + limit] + axes[axis].uses[option][limit] > limits[limit]) {
                return false;
            }
        }
        return true;
    }

    /** Goes on to the plans that have the next axis too. */
    void extend(Menu.Level level) {
        long[] longer = new long[level.longer * limits.length];
        int[] runs = level.runs;
        for (int run = 0; run < runs.length; run += Menu.RUN) {
            for (int i = 0; i < runs[run + 3] * limits.length; i++) {
                longer[runs[run + 2] * limits.length + i] =
                        taken[runs[run + 1] * limits.length + i] + axes[axis].uses[runs[run]][i % limits.length];
            }
        }
        taken = longer;
        axis++;
    }
}
