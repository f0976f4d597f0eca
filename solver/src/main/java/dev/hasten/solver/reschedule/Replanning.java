package dev.hasten.solver.reschedule;

import dev.hasten.solver.Method;
import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a policy decides in a situation that its table lacks.
 *
 * @param looksAhead false only for an approximate policy of release 0.1.0, which keeps its decisions
 * @param endgames whether it solves what is left of a project exactly, where that is small
 * @param mainWork the {@link Endgame}'s table from the opening on, if it has one
 * @param rule to follow instead, as simulation showed it to cost less
 * @param runs how many can be simulated in about half a minute; 0 if that was not measured
 */
record Replanning(
        boolean looksAhead,
        boolean endgames,
        Map<Situation, Advice> mainWork,
        @Nullable ListRule rule,
        int runs) {
    static final Replanning FIRST_RELEASE = new Replanning(false, false, Map.of(), null, 0);
    static final Replanning USUAL = new Replanning(true, true, Map.of(), null, 0);

    /** The same for a model with other durations. */
    Replanning withoutTable() {
        return new Replanning(looksAhead, endgames, Map.of(), rule, runs);
    }

    Replanning withRuns(int measured) {
        return new Replanning(looksAhead, endgames, mainWork, rule, measured);
    }

    void write(DataOutput out) throws IOException {
        out.writeBoolean(endgames);
        writeTable(out, mainWork);
        Binary.writeList(out, Stream.ofNullable(rule).toList(), ListRule::write);
        out.writeInt(runs);
    }

    static Replanning read(RescheduleModel model, DataInput in) throws IOException {
        return new Replanning(
                true,
                in.readBoolean(),
                readTable(model, Method.APPROXIMATE, in),
                Binary.readList(in, ListRule::read).stream().findFirst().orElse(null),
                in.readInt());
    }

    static void writeTable(DataOutput out, Map<Situation, Advice> table) throws IOException {
        Binary.writeList(out, table.entrySet(), (entry, to) -> {
            entry.getKey().write(to);
            entry.getValue().write(to);
        });
    }

    static Map<Situation, Advice> readTable(RescheduleModel model, Method method, DataInput in) throws IOException {
        Map<Situation, Advice> table = new LinkedHashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            table.put(Situation.read(model, in), Advice.read(in, method));
        }
        return table;
    }
}
