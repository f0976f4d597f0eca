package dev.hasten.solver;

import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * How strictly a model's links are followed live, where it stands for a planner's schedule.
 *
 * @param assumeFinished whether a sign of later work shows that earlier work has finished, as it does when a scan was
 *     missed. If not, the later work is out of sequence.
 * @param anchors by the id of a wait: the activity from whose real start that wait counts
 */
public record Sequencing(boolean assumeFinished, Map<String, Anchor> anchors) {
    public static final Sequencing USUAL = new Sequencing(true, Map.of());

    /** The label that gives the time up to which an order's schedule records progress. */
    public static final String DATA_DATE = "dataDate";

    /**
     * What a wait counts from.
     *
     * @param isLead whether it stands for a time before that activity's end, and so moves with the end
     */
    public record Anchor(String activity, boolean isLead) {
        /** The field that gives it in a model file. */
        public String field() {
            return isLead ? "leadsEndOf" : "fromStartOf";
        }
    }

    public Sequencing {
        anchors = Collections.unmodifiableMap(new TreeMap<>(anchors));
    }

    void write(DataOutput out) throws IOException {
        out.writeBoolean(assumeFinished);
        Binary.writeNamed(out, anchors, (anchor, to) -> {
            to.writeUTF(anchor.activity());
            to.writeBoolean(anchor.isLead());
        });
    }

    static Sequencing read(DataInput in) throws IOException {
        boolean assumeFinished = in.readBoolean();
        Map<String, Anchor> anchors = Binary.readNamed(in, from -> new Anchor(from.readUTF(), from.readBoolean()));
        return new Sequencing(assumeFinished, anchors);
    }
}
