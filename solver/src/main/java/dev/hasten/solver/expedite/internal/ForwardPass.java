package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.EndRange;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The exact distribution of the periods until an order ends, found by carrying the chances of its states forward a
 * period at a time. Its cost is the number of outcomes of all the states that the order can reach.
 */
final class ForwardPass {
    /** About ten milliseconds of work. */
    private static final int MOST_OUTCOMES = 1_000_000;

    private final Cells cells;
    private final Axis[] axes;
    private final int[] positions;
    private final Axis.Move[] moves;
    private Frontier now = new Frontier();
    private Frontier next = new Frontier();
    private int[] open = {};
    private int outcomes;

    /** Gives the code of the plan to follow. */
    interface Plans {
        int code(int state, int cell, int periodsPassed);
    }

    ForwardPass(Cells cells, Axis[] axes) {
        this.cells = cells;
        this.axes = axes;
        positions = new int[axes.length];
        moves = new Axis.Move[axes.length];
    }

    /**
     * The distribution up to its 90% point, and at least up to a horizon. What lies beyond is put just after.
     *
     * @return null if the order can reach too many states
     */
    @Nullable
    Distribution run(int state, int cell, Plans plans, int horizon) {
        now.clear();
        now.add(state, cell, 1);
        outcomes = 0;
        DoubleStream.Builder ending = DoubleStream.builder().add(0);
        double going = 1;
        for (int period = 0; going > (period < horizon ? EndRange.ROUNDING : 0.1); period++) {
            next.clear();
            for (int i = 0; i < now.size && outcomes < MOST_OUTCOMES; i++) {
                if (now.states[i] < cells.states() - 1) {
                    spread(
                            now.states[i],
                            now.cells[i],
                            plans.code(now.states[i], now.cells[i], period),
                            now.chances[i]);
                }
            }
            if (outcomes >= MOST_OUTCOMES) {
                return null;
            }
            double ended = 0;
            going = 0;
            for (int i = 0; i < next.size; i++) {
                if (next.states[i] == cells.states() - 1) {
                    ended = next.chances[i];
                } else {
                    going += next.chances[i];
                }
            }
            ending.add(ended);
            Frontier spent = now;
            now = next;
            next = spent;
        }
        return Distribution.ofWholes(ending.add(going).build().toArray());
    }

    /**
     * Where one state can be a period later, under the plan with a code. The result is only good until the next call.
     */
    Frontier step(int state, int cell, int code) {
        next.clear();
        spread(state, cell, code, 1);
        return next;
    }

    private void spread(int state, int cell, int code, double chance) {
        open = cells.open(cell);
        int offset = state - cells.firstState(cell);
        for (int axis = open.length - 1; axis >= 0; axis--) {
            positions[open[axis]] = offset % axes[open[axis]].length;
            offset /= axes[open[axis]].length;
        }
        int digits = code;
        for (int axis = 0; axis < open.length; axis++) {
            Axis own = axes[open[axis]];
            moves[axis] = own.moves[positions[open[axis]]][digits % own.costs.length];
            digits /= own.costs.length;
        }
        branch(0, cell, chance);
        for (int activity : open) {
            positions[activity] = 0;
        }
    }

    /** Goes through the outcomes of the open activities from one on. */
    private void branch(int axis, int cell, double chance) {
        if (axis == open.length) {
            outcomes++;
            next.add(cells.indexOf(cell, positions), cell, chance);
            return;
        }
        int activity = open[axis];
        Axis.Move move = moves[axis];
        for (int i = 0; i < move.to.length; i++) {
            positions[activity] = move.to[i];
            branch(
                    axis + 1,
                    move.to[i] == axes[activity].length ? cells.next(cell, activity) : cell,
                    chance * move.chance[i]);
        }
    }
}
