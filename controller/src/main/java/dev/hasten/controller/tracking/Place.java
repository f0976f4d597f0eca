package dev.hasten.controller.tracking;

import java.io.IOException;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;

/**
 * Where a fact stands in {@link Fact#ORDER}, which tells whether another comes after it.
 *
 * @param stamp its event's own time
 */
record Place(long time, long stamp, String id) {
    /** Before every fact. */
    static final Place START = new Place(Fact.NEVER, Fact.NEVER, "");

    static Place of(Fact fact) {
        return new Place(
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

    static Place read(Decoder in) throws IOException {
        long time = Stored.readTime(in);
        return time == Fact.NEVER ? START : new Place(time, time + in.readLong(), in.readString());
    }
}
