package dev.hasten.solver.expedite.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cuts a large cell into blocks along its first two axes of any length, which bounds a thread's workspace and gives
 * every thread work. A block depends only on those further along, so the blocks of one anti-diagonal are independent.
 */
final class Blocks {
    /** A cell with fewer states is one block. */
    static final int LARGE = 20_000;

    private static final int PIECES = 8;

    final int cell;
    final int[] open;
    private final Span[][] pieces;
    private final int first;
    private final int second;

    Blocks(Cells cells, Axis[] axes, int cell) {
        this.cell = cell;
        open = cells.open(cell);
        pieces = new Span[open.length][];
        int[] cut = IntStream.range(0, open.length)
                .filter(axis -> axes[open[axis]].length > 1)
                .limit(2)
                .toArray();
        first = cut[0];
        second = cut.length > 1 ? cut[1] : -1;
        Arrays.setAll(
                pieces,
                axis -> axis == first || axis == second
                        ? axes[open[axis]].pieces(PIECES)
                        : new Span[] {axes[open[axis]].whole});
    }

    /** The number of anti-diagonals. */
    int waves() {
        return pieces[first].length + (second < 0 ? 0 : pieces[second].length - 1);
    }

    /** The blocks of one anti-diagonal, counting from the finished corner; each is a span for every axis. */
    List<Span[]> wave(int wave) {
        List<Span[]> blocks = new ArrayList<>();
        int across = second < 0 ? 1 : pieces[second].length;
        for (int back = Math.max(0, wave - across + 1); back <= wave && back < pieces[first].length; back++) {
            Span[] block = new Span[open.length];
            for (int axis = 0; axis < open.length; axis++) {
                block[axis] = pieces[axis][pieces[axis].length - 1];
            }
            block[first] = pieces[first][pieces[first].length - 1 - back];
            if (second >= 0) {
                block[second] = pieces[second][across - 1 - (wave - back)];
            }
            blocks.add(block);
        }
        return blocks;
    }
}
