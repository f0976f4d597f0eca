package dev.hasten.solver.reschedule;

import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that a decision depends on, at the start of a period. Times count periods from now. A booking that has slipped
 * into the past is held only as far back as {@link MoveCost#slipsKept} says, since the rest costs the same whatever is
 * done next.
 */
public final class Situation {
    /** The age of an activity that has not started. */
    public static final int WAITING = -1;

    /** The age of one that has ended. */
    public static final int FINISHED = -2;

    private static final int[] UNBOOKED = {};

    private final int left;
    private final int[] ages;
    private final BitSet scenarios;
    private final int[] booked;
    private final int[] slipsKept;

    private Situation(int left, int[] ages, BitSet scenarios, int[] booked, int[] slipsKept) {
        this.slipsKept = slipsKept;
        this.left = left;
        this.ages = ages;
        this.scenarios = scenarios;
        this.booked = booked;
    }

    /**
     * A project with nothing booked. Waits and milestones that are ready have begun in it.
     *
     * @param left the periods until it is due
     * @param ages for each activity the periods that it has run, {@link #WAITING} or {@link #FINISHED}
     * @param scenarios those that are still possible
     */
    public static Situation of(RescheduleModel model, int left, int[] ages, BitSet scenarios) {
        Situation situation = new Situation(Math.max(0, left), ages.clone(), scenarios, UNBOOKED, model.slipsKept());
        for (int activity : model.network().order()) {
            if (model.anchors().of(activity) >= 0) {
                situation.ages[activity] = situation.anchoredAge(model, activity);
            } else if (model.activity(activity).isAutomatic() && situation.isReady(model, activity)) {
                situation.ages[activity] = model.activity(activity).duration().max() == 0 ? FINISHED : 0;
            }
        }
        return situation;
    }

    /**
     * The age of a wait that counts from another activity's start. If that start was made in an earlier period and is
     * seen only now, the wait has already run for one period.
     */
    private int anchoredAge(RescheduleModel model, int wait) {
        int anchor = model.anchors().of(wait);
        if (isWaiting(anchor)) {
            return WAITING;
        }
        if (isFinished(wait) || (isFinished(anchor) && model.anchors().isLead(wait))) {
            return FINISHED;
        }
        if (!isReady(model, wait)) {
            return ages[wait];
        }
        int age = ages[anchor] == 0 ? 0 : 1;
        return age >= model.activity(wait).duration().max() ? FINISHED : age;
    }

    /** The same with a booking for each waiting activity. */
    public Situation with(IntUnaryOperator booking) {
        int[] times = new int[ages.length];
        Arrays.setAll(
                times,
                activity -> isWaiting(activity) ? Math.max(-slipsKept[activity], booking.applyAsInt(activity)) : 0);
        return new Situation(left, ages, scenarios, times, slipsKept);
    }

    /** The next period's situation, with nothing booked. */
    public Situation after(RescheduleModel model, BitSet starts, JointDurations.Outcome outcome) {
        int[] next = new int[ages.length];
        for (int activity = 0; activity < next.length; activity++) {
            int age = starts.get(activity) ? 0 : ages[activity];
            next[activity] = outcome.finishing().get(activity) ? FINISHED : older(age);
        }
        return of(model, left - 1, next, outcome.scenarios());
    }

    /** An activity's age a period later, if it does not end. Only running work grows older. */
    static int older(int age) {
        return age >= 0 ? age + 1 : age;
    }

    /** The periods until the project is due; 0 once it is. */
    public int left() {
        return left;
    }

    public int age(int activity) {
        return ages[activity];
    }

    /** The scenarios that are still possible. Do not change the set. */
    public BitSet scenarios() {
        return scenarios;
    }

    /** False while the first baseline is to be chosen, which is free. */
    public boolean isBooked() {
        return booked.length > 0;
    }

    public int booked(int activity) {
        return booked[activity];
    }

    public boolean isWaiting(int activity) {
        return ages[activity] == WAITING;
    }

    public boolean isFinished(int activity) {
        return ages[activity] == FINISHED;
    }

    /** Whether an activity is waiting, and all directly before it have finished. */
    public boolean isReady(RescheduleModel model, int activity) {
        for (int before : model.network().predecessors(activity)) {
            if (!isFinished(before)) {
                return false;
            }
        }
        return isWaiting(activity);
    }

    /**
     * The same once some starts of this period are made, which frees at once what follows those starts without a lag.
     */
    public boolean isReady(RescheduleModel model, int activity, BitSet starts) {
        return isWaiting(activity)
                && Arrays.stream(model.network().predecessors(activity))
                        .allMatch(before -> isFinished(before) || passes(model, before, starts));
    }

    private boolean passes(RescheduleModel model, int activity, BitSet starts) {
        int anchor = model.anchors().of(activity);
        return !model.anchors().isEmpty()
                && model.activity(activity).duration().max() == 0
                && (anchor < 0 || starts.get(anchor))
                && isReady(model, activity, starts);
    }

    public IntStream waiting() {
        return IntStream.range(0, ages.length).filter(this::isWaiting);
    }

    public IntStream running() {
        return IntStream.range(0, ages.length).filter(activity -> ages[activity] >= 0);
    }

    /** Whether every activity has finished. */
    public boolean isOver() {
        return Arrays.stream(ages).allMatch(age -> age == FINISHED);
    }

    void write(DataOutput out) throws IOException {
        out.writeInt(left);
        Binary.writeInts(out, ages);
        Binary.writeBits(out, scenarios);
        Binary.writeInts(out, booked);
    }

    static Situation read(RescheduleModel model, DataInput in) throws IOException {
        return new Situation(
                in.readInt(), Binary.readInts(in), Binary.readBits(in), Binary.readInts(in), model.slipsKept());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Situation that
                && left == that.left
                && Arrays.equals(ages, that.ages)
                && scenarios.equals(that.scenarios)
                && Arrays.equals(booked, that.booked);
    }

    @Override
    public int hashCode() {
        return Objects.hash(left, Arrays.hashCode(ages), scenarios, Arrays.hashCode(booked));
    }
}
