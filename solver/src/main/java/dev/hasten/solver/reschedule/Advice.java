package dev.hasten.solver.reschedule;

import dev.hasten.solver.Method;
import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * What to do in a {@link Situation}.
 *
 * @param starts the activities to start now
 * @param booked for each activity that waits, its start from now on, in periods from now
 * @param cost expected from here to the end, with these moves
 * @param lateChance of ending after the periods left
 */
public record Advice(BitSet starts, List<Integer> booked, double cost, double lateChance, Method method) {
    /**
     * Where a waiting activity's booking goes, given where it is. One that has slipped into the past stays there until
     * it starts or gets a time ahead.
     */
    public int moved(int activity, int from) {
        if (starts.get(activity)) {
            return 0;
        }
        boolean staysInThePast = from < 0 && booked.get(activity) <= 0;
        return staysInThePast ? from : booked.get(activity);
    }

    /** The same under any move cost. Where the size of a slip bears on its price, a booking may be moved up to now. */
    public int moved(RescheduleModel model, int activity, int from) {
        return booked.get(activity) == 0 && model.moveCost(activity).slipsKept() > 0 ? 0 : moved(activity, from);
    }

    void write(DataOutput out) throws IOException {
        Binary.writeBits(out, starts);
        Binary.writeInts(out, booked.stream().mapToInt(time -> time).toArray());
        Binary.writeDoubles(out, cost, lateChance);
    }

    static Advice read(DataInput in, Method method) throws IOException {
        return new Advice(
                Binary.readBits(in),
                Arrays.stream(Binary.readInts(in)).boxed().toList(),
                in.readDouble(),
                in.readDouble(),
                method);
    }
}
