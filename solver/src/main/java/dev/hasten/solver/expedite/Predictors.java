package dev.hasten.solver.expedite;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Factors;
import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How an order's own durations follow from what is known of it. Legs go by their ids.
 *
 * @param expected the periods to expect of a leg, which then stand for its plan in {@link Activity#planned}
 * @param untilDue the legs that are instead expected to take what time is left until the order is due
 * @param onceStarted the work from a reported start on, for legs whose duration includes a wait before that
 * @param lateOdds the odds of ending late, as seen at the opening. The durations are tilted until they give those.
 */
public record Predictors(
        Map<String, Factors> expected,
        Set<String> untilDue,
        Map<String, Distribution> onceStarted,
        @Nullable Factors lateOdds) {
    public static final Predictors NONE = new Predictors(Map.of(), Set.of(), Map.of(), null);

    public Predictors {
        expected = Map.copyOf(expected);
        untilDue = Set.copyOf(untilDue);
        onceStarted = Map.copyOf(onceStarted);
    }

    /** Whether orders differ from their opening on. */
    public boolean isLearnt() {
        return !expected.isEmpty() || !untilDue.isEmpty() || lateOdds != null;
    }

    /** Writes it for a policy file. */
    public void write(DataOutput out) throws IOException {
        Binary.writeNamed(out, expected, Factors::write);
        Binary.writeIds(out, untilDue);
        Binary.writeNamed(out, onceStarted, Distribution::write);
        Binary.writeList(out, Stream.ofNullable(lateOdds).toList(), Factors::write);
    }

    /** Reads what {@link #write} wrote. */
    public static Predictors read(DataInput in) throws IOException {
        return new Predictors(
                Binary.readNamed(in, Factors::read),
                Set.copyOf(Binary.readList(in, DataInput::readUTF)),
                Binary.readNamed(in, Distribution::read),
                Binary.readList(in, Factors::read).stream().findFirst().orElse(null));
    }
}
