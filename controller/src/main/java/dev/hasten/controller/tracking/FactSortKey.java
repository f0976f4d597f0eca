package dev.hasten.controller.tracking;

import java.io.IOException;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;

/**
 * The fields by which {@link Fact#ORDER} sorts a fact. They show whether a new fact comes after it.
 *
 * @param stamp the event's own time
 */
record FactSortKey(long time, long stamp, String id) {
    /** Before every fact. */
    static final FactSortKey START = new FactSortKey(Fact.NEVER, Fact.NEVER, "");

    static FactSortKey of(Fact fact) {
        return new FactSortKey(
                fact.time(), fact.event().time().toEpochMilli(), fact.event().id());
    }

    boolean precedes(Fact fact) {
        if (time != fact.time()) {
            return time < fact.time();
        }
        long other = fact.event().time().toEpochMilli();
        return stamp != other ? stamp < other : id.compareTo(fact.event().id()) < 0;
    }

    void write(Encoder out) throws IOException {
        Stored.writeTime(time, out);
        if (time != Fact.NEVER) {
            out.writeLong(stamp - time);
            out.writeString(id);
        }
    }

    static FactSortKey read(Decoder in) throws IOException {
        long time = Stored.readTime(in);
        return time == Fact.NEVER ? START : new FactSortKey(time, time + in.readLong(), in.readString());
    }
}
