package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Progress;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Numbers the states of a model. States with the same set of finished activities form a <i>cell</i>: a dense box with
 * one axis for each open activity, the last axis varying fastest. Cells are numbered by depth, the number of
 * activities finished, so progress never leads to an earlier cell, and cells of one depth never lead to each other.
 */
final class Cells {
    private final ExpediteModel model;
    private final int[] lengths;
    private final int[] depthStart;
    private final int[] stateStart;
    private final int[] axisStart;

    /** For each axis of each cell: its activity, and the cell reached when that activity alone finishes. */
    private final int[] axisActivity;

    private final int[] axisNext;

    /**
     * Lists the cells, in time proportional to their number times the open activities of each.
     *
     * @throws TooLarge as soon as there are more states or cells than their limits
     */
    Cells(ExpediteModel model, long stateLimit, long cellLimit, Progress progress) {
        this.model = model;
        lengths = model.activities().stream().mapToInt(Activity::finished).toArray();
        IntStream.Builder depths = IntStream.builder();
        IntStream.Builder states = IntStream.builder();
        IntStream.Builder axes = IntStream.builder();
        IntStream.Builder activities = IntStream.builder();
        IntStream.Builder nexts = IntStream.builder();
        int depthCount = 0;
        int cellCount = 0;
        int axisCount = 0;
        double stateCount = 0;
        List<FinishedSet> depth = List.of(FinishedSet.first(model));
        while (!depth.isEmpty()) {
            progress.report("Listing", depthCount++, lengths.length);
            depths.add(cellCount);
            cellCount += depth.size();
            Map<FinishedSet, Integer> deeper = new LinkedHashMap<>();
            for (FinishedSet set : depth) {
                states.add((int) stateCount);
                axes.add(axisCount);
                double box = 1;
                for (int activity : set.open()) {
                    activities.add(activity);
                    nexts.add(cellCount + deeper.computeIfAbsent(set.with(activity), added -> deeper.size()));
                    box *= lengths[activity];
                    axisCount++;
                }
                stateCount += box;
                if (stateCount + deeper.size() > stateLimit || cellCount + deeper.size() > cellLimit) {
                    throw new TooLarge();
                }
            }
            depth = List.copyOf(deeper.keySet());
        }
        depthStart = depths.add(cellCount).build().toArray();
        stateStart = states.add((int) stateCount).build().toArray();
        axisStart = axes.add(axisCount).build().toArray();
        axisActivity = activities.build().toArray();
        axisNext = nexts.build().toArray();
    }

    /** The model's tables, or the workspace to fill them, will not fit. */
    static final class TooLarge extends RuntimeException {}

    int count() {
        return stateStart.length - 1;
    }

    /** The number of states. The last of them is the finished order, alone in the last cell. */
    int states() {
        return stateStart[count()];
    }

    int depths() {
        return depthStart.length - 1;
    }

    int firstCell(int depth) {
        return depthStart[depth];
    }

    int firstState(int cell) {
        return stateStart[cell];
    }

    /** A cell's open activities, by rising number. */
    int[] open(int cell) {
        return Arrays.copyOfRange(axisActivity, axisStart[cell], axisStart[cell + 1]);
    }

    /** The cell reached when one open activity finishes. */
    int next(int cell, int activity) {
        int axis = axisStart[cell];
        while (axisActivity[axis] != activity) {
            axis++;
        }
        return axisNext[axis];
    }

    /** The cell of a state. */
    int cellOf(int[] state) {
        int cell = 0;
        for (int axis = 0; axis < axisStart[cell + 1]; ) {
            if (state[axisActivity[axis]] >= lengths[axisActivity[axis]]) {
                cell = axisNext[axis];
                axis = axisStart[cell];
            } else {
                axis++;
            }
        }
        return cell;
    }

    /** The number of a state within the table, given its cell. */
    int indexOf(int cell, int[] state) {
        int offset = 0;
        for (int axis = axisStart[cell]; axis < axisStart[cell + 1]; axis++) {
            offset = offset * lengths[axisActivity[axis]] + state[axisActivity[axis]];
        }
        return stateStart[cell] + offset;
    }

    /** Writes into {@code strides}, for each open activity of a cell, how far apart its positions are in the table. */
    void strides(int cell, int[] strides) {
        int stride = 1;
        for (int axis = axisStart[cell + 1] - 1; axis >= axisStart[cell]; axis--) {
            strides[axisActivity[axis]] = stride;
            stride *= lengths[axisActivity[axis]];
        }
    }

    /** A state of a cell, by its number. */
    int[] positions(int number, int cell) {
        int[] state = corner(cell);
        int offset = number - stateStart[cell];
        for (int axis = axisStart[cell + 1] - 1; axis >= axisStart[cell]; axis--) {
            state[axisActivity[axis]] = offset % lengths[axisActivity[axis]];
            offset /= lengths[axisActivity[axis]];
        }
        return state;
    }

    /** The first state of a cell. */
    int[] corner(int cell) {
        int[] state = lengths.clone();
        Arrays.stream(open(cell)).forEach(activity -> state[activity] = 0);
        boolean[] unfinished = new boolean[state.length];
        for (int activity : model.network().order()) {
            if (unfinished[activity] || state[activity] < lengths[activity]) {
                state[activity] = 0;
                Arrays.stream(model.network().successors(activity)).forEach(next -> unfinished[next] = true);
            }
        }
        return state;
    }
}
