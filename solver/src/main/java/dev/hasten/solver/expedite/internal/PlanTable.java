package dev.hasten.solver.expedite.internal;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The code of a plan for each state, in as few bytes as the greatest code needs. */
final class PlanTable {
    private final int width;
    private final byte[][] planes;

    PlanTable(int states, int width) {
        this.width = width;
        planes = new byte[width][states];
    }

    /**
     * The bytes that a code needs.
     *
     * @throws Cells.TooLarge if some cell has more plans than a code can tell apart
     */
    static int width(Cells cells, Axis[] axes) {
        double most = 1;
        for (int cell = 0; cell < cells.count(); cell++) {
            double plans = 1;
            for (int activity : cells.open(cell)) {
                plans *= axes[activity].costs.length;
            }
            most = Math.max(most, plans);
        }
        if (most > Integer.MAX_VALUE) {
            throw new Cells.TooLarge();
        }
        if (most <= 1 << 8) {
            return 1;
        }
        return most <= 1 << 16 ? 2 : 4;
    }

    int get(int state) {
        int code = 0;
        for (int plane = 0; plane < width; plane++) {
            code |= (planes[plane][state] & 0xFF) << (8 * plane);
        }
        return code;
    }

    void set(int state, int code) {
        for (int plane = 0; plane < width; plane++) {
            planes[plane][state] = (byte) (code >>> (8 * plane));
        }
    }

    void write(DataOutput out) throws IOException {
        out.writeByte(width);
        for (byte[] plane : planes) {
            out.write(plane);
        }
    }

    static PlanTable read(DataInput in, int states) throws IOException {
        PlanTable table = new PlanTable(states, in.readByte());
        for (byte[] plane : table.planes) {
            in.readFully(plane);
        }
        return table;
    }
}
