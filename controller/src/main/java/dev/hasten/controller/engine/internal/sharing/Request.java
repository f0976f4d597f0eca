package dev.hasten.controller.engine.internal.sharing;

import dev.hasten.controller.tracking.Ask;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Packed;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Use;
import java.io.IOException;
import java.util.List;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;

/**
 * An order's question to its pool: which of these may it do in this period?
 *
 * @param kept what it has, and need not compete for this time
 * @param nextReview when it will ask again in any case
 */
record Request(List<Ask> asks, List<Use> kept, Packed position, long nextReview) {
    static final Request NONE = new Request(List.of(), List.of(), Packed.EMPTY, Fact.FOREVER);

    /** The same with its asks at other costs. */
    Request with(List<Ask> valued) {
        return new Request(valued, kept, position, nextReview);
    }

    void write(Encoder out) throws IOException {
        Stored.writeAll(asks, out, ask -> {
            Uses.write(ask.uses(), out);
            out.writeDouble(ask.cost());
        });
        Uses.write(kept, out);
        position.write(out);
        out.writeLong(nextReview);
    }

    static Request read(Decoder in) throws IOException {
        return new Request(
                Stored.readAll(in, () -> new Ask(Uses.read(in), in.readDouble())),
                Uses.read(in),
                Packed.read(in),
                in.readLong());
    }
}
