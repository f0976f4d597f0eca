package dev.hasten.solver.reschedule;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * An activity of a {@link RescheduleModel}.
 *
 * @param duration in whole periods; under joint scenarios, its own share of them
 * @param needs the units of each resource that it holds while it runs
 * @param isWait whether it starts and ends by itself, as a lag does
 */
public record BookedActivity(
        String id,
        String name,
        List<String> after,
        Distribution duration,
        Map<String, Integer> needs,
        Move move,
        boolean isWait) {
    public BookedActivity {
        after = List.copyOf(after);
        needs = Collections.unmodifiableMap(new TreeMap<>(needs));
        if (!duration.isWhole() || (duration.value(0) == 0 && duration.max() > 0)) {
            throw new ModelException(
                    "`" + id
                            + "` must take whole periods, from 1 up, or always 0 as a milestone does. Round its"
                            + " durations, or choose a shorter `period`.",
                    List.of(id));
        }
        if ((isWait || duration.max() == 0) && (move.cost() > 0 || !needs.isEmpty())) {
            throw new ModelException(
                    "`" + id
                            + "` passes by itself, so it is not booked and holds nothing. Leave out its `move`"
                            + " and `needs`, or give it a `duration` from 1 up.",
                    List.of(id));
        }
    }

    /**
     * What it costs to move a start.
     *
     * @param cost for each period moved, without notice
     * @param noticeFactor what each period of notice multiplies that by
     */
    public record Move(double cost, double noticeFactor) {
        public static final Move FREE = new Move(0, 1);

        public Move {
            ModelException.require(
                    cost >= 0 && noticeFactor >= 0 && noticeFactor <= 1,
                    "`noticeFactor` must be from 0 to 1, since notice makes no move dearer, and `cost` from 0 up.");
        }

        /** The cost of a move, with both times in periods from now. */
        public double price(int from, int to) {
            return from == to
                    ? 0
                    : cost
                            * StrictMath.pow(noticeFactor, Math.max(0, Math.min(from, to)))
                            * Math.abs((double) from - to);
        }
    }

    /** Whether it is a wait or a milestone, which nobody books or starts. */
    public boolean isAutomatic() {
        return isWait || duration.max() == 0;
    }

    void write(DataOutput out) throws IOException {
        out.writeUTF(id);
        out.writeUTF(name);
        Binary.writeIds(out, after);
        duration.write(out);
        Binary.writeMap(out, needs);
        Binary.writeDoubles(out, move.cost(), move.noticeFactor());
        out.writeBoolean(isWait);
    }

    static BookedActivity read(DataInput in) throws IOException {
        return new BookedActivity(
                in.readUTF(),
                in.readUTF(),
                Binary.readList(in, DataInput::readUTF),
                Distribution.read(in),
                Binary.readCounts(in),
                new Move(in.readDouble(), in.readDouble()),
                in.readBoolean());
    }
}
