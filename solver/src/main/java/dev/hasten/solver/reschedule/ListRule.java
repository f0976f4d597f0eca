package dev.hasten.solver.reschedule;

import dev.hasten.solver.Method;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.reschedule.internal.SchedulePlanner;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * One of the usual rules, as a policy file can hold it.
 *
 * @param order times, by which it ranks the activities
 * @param eager whether it starts work before its booking
 */
record ListRule(String name, List<Integer> order, List<Integer> baseline, boolean eager) {
    /** Books a policy's baseline, and shifts it right. */
    static ListRule buffered(List<Integer> baseline) {
        return new ListRule("buffered-shift-right", baseline, baseline, false);
    }

    SchedulingRule on(RescheduleModel model) {
        return SchedulingRules.rule(model, order, baseline, eager);
    }

    /** Its advice, with the figures of following it on sampled futures. */
    SchedulePlanner.Planned plan(RescheduleModel model, Situation situation) {
        Advice advice = on(model).advise(situation);
        SchedulePlanner.Planned sampled = SchedulePlanner.underRule(
                model, situation.isBooked() ? situation : situation.with(baseline::get), order, eager);
        return new SchedulePlanner.Planned(
                new Advice(
                        advice.starts(),
                        advice.booked(),
                        sampled.advice().cost(),
                        sampled.advice().lateChance(),
                        Method.APPROXIMATE),
                sampled.ends());
    }

    void write(DataOutput out) throws IOException {
        out.writeUTF(name);
        Binary.writeList(out, order, (time, to) -> to.writeInt(time));
        Binary.writeList(out, baseline, (time, to) -> to.writeInt(time));
        out.writeBoolean(eager);
    }

    static ListRule read(DataInput in) throws IOException {
        return new ListRule(
                in.readUTF(),
                Binary.readList(in, DataInput::readInt),
                Binary.readList(in, DataInput::readInt),
                in.readBoolean());
    }
}
