package dev.hasten.solver.expedite.internal;

/**
 * Copies into one dense box the table entries that a cell's states can reach in a period. The box has the cell's axes,
 * each with chosen positions, and so reaches into the cells where some of those activities have finished.
 */
final class Window {
    private final Cells cells;
    private final Axis[] axes;
    private final int[] tableStrides;
    private int[] open = {};
    private int[][] positions = {};
    private int[] boxStrides = {};
    private int[] unfinished = {};
    private double[] table = {};
    private double[] box = {};

    Window(Cells cells, Axis[] axes) {
        this.cells = cells;
        this.axes = axes;
        tableStrides = new int[axes.length];
    }

    /**
     * Fills the start of {@code box}, the last axis varying fastest.
     *
     * @param positions for each open activity, the rising positions wanted
     */
    void copy(int cell, int[][] positions, double[] table, double[] box) {
        this.positions = positions;
        this.table = table;
        this.box = box;
        open = cells.open(cell);
        unfinished = new int[open.length];
        boxStrides = new int[open.length];
        for (int axis = open.length - 1, stride = 1; axis >= 0; stride *= positions[axis--].length) {
            boxStrides[axis] = stride;
        }
        split(0, cell, 0, 0);
    }

    /** Visits each face of the box: for each axis in turn, its activity has either finished or not. */
    private void split(int axis, int cell, int unfinishedAxes, int boxAt) {
        if (axis == open.length) {
            cells.strides(cell, tableStrides);
            copyFace(0, unfinishedAxes, cells.firstState(cell), boxAt);
            return;
        }
        int before = unfinishedPositions(axis);
        if (before > 0) {
            unfinished[unfinishedAxes] = axis;
            split(axis + 1, cell, unfinishedAxes + 1, boxAt);
        }
        if (before < positions[axis].length) {
            split(axis + 1, cells.next(cell, open[axis]), unfinishedAxes, boxAt + before * boxStrides[axis]);
        }
    }

    private void copyFace(int level, int levels, int tableAt, int boxAt) {
        if (level == levels) {
            box[boxAt] = table[tableAt];
            return;
        }
        int axis = unfinished[level];
        int[] wanted = positions[axis];
        int tableStride = tableStrides[open[axis]];
        int boxStride = boxStrides[axis];
        int count = unfinishedPositions(axis);
        if (level == levels - 1) {
            for (int i = 0; i < count; i++) {
                box[boxAt + i * boxStride] = table[tableAt + wanted[i] * tableStride];
            }
        } else {
            for (int i = 0; i < count; i++) {
                copyFace(level + 1, levels, tableAt + wanted[i] * tableStride, boxAt + i * boxStride);
            }
        }
    }

    private int unfinishedPositions(int axis) {
        int[] wanted = positions[axis];
        return wanted[wanted.length - 1] == axes[open[axis]].length ? wanted.length - 1 : wanted.length;
    }
}
