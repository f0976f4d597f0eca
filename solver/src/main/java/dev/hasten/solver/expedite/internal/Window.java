package dev.hasten.solver.expedite.internal;

/**
 * Copies into one dense box the table entries that some of a cell's states can reach in a period. The box has the
 * cell's axes, and reaches into the cells where some of those activities have finished.
 */
final class Window {
    private final Cells cells;
    private final Axis[] axes;
    private final int[] tableStrides;
    private int[] open = {};
    private Span[] spans = {};

    /** By axis: its stride in the box, and how many of its places are not the finished one. */
    private int[] boxStrides = {};

    private int[] before = {};

    /** The axes that are unfinished in the face at hand. */
    private int[] unfinished = {};

    private double[] table = {};
    private double[] box = {};
    private double atEnd;

    Window(Cells cells, Axis[] axes) {
        this.cells = cells;
        this.axes = axes;
        tableStrides = new int[axes.length];
    }

    /**
     * Fills the start of {@code box}, with the last axis varying fastest. There is a span for each open activity.
     *
     * @param atEnd is added to the entry of the finished order
     */
    void copy(int cell, int[] open, Span[] spans, double[] table, double atEnd, double[] box) {
        this.atEnd = atEnd;
        this.open = open;
        this.spans = spans;
        this.table = table;
        this.box = box;
        if (unfinished.length < open.length) {
            unfinished = new int[open.length];
            boxStrides = new int[open.length];
            before = new int[open.length];
        }
        for (int axis = open.length - 1, stride = 1; axis >= 0; axis--) {
            int[] positions = spans[axis].positions;
            boxStrides[axis] = stride;
            before[axis] = positions.length - (positions[positions.length - 1] == axes[open[axis]].length ? 1 : 0);
            stride *= positions.length;
        }
        split(0, cell, 0, 0);
    }

    /** Visits each face of the box: for each axis in turn, its activity has either finished or not. */
    private void split(int axis, int cell, int unfinishedAxes, int boxAt) {
        if (axis < open.length) {
            unfinished[unfinishedAxes] = axis;
            split(axis + 1, cell, unfinishedAxes + 1, boxAt);
            if (before[axis] < spans[axis].positions.length) {
                split(axis + 1, cells.next(cell, open[axis]), unfinishedAxes, boxAt + before[axis] * boxStrides[axis]);
            }
        } else if (unfinishedAxes == 0) {
            box[boxAt] = table[cells.firstState(cell)] + (cell == cells.count() - 1 ? atEnd : 0);
        } else {
            cells.strides(cell, tableStrides);
            copyFace(0, unfinishedAxes - 1, cells.firstState(cell), boxAt);
        }
    }

    private void copyFace(int level, int last, int tableAt, int boxAt) {
        int axis = unfinished[level];
        int[] positions = spans[axis].positions;
        int tableStride = tableStrides[open[axis]];
        int boxStride = boxStrides[axis];
        for (int i = 0; i < before[axis]; i++) {
            if (level == last) {
                box[boxAt + i * boxStride] = table[tableAt + positions[i] * tableStride];
            } else {
                copyFace(level + 1, last, tableAt + positions[i] * tableStride, boxAt + i * boxStride);
            }
        }
    }
}
