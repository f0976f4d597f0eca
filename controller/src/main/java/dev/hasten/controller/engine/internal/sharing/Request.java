package dev.hasten.controller.engine.internal.sharing;

import dev.hasten.controller.tracking.CapacityChoice;
import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.PackedBytes;
import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Use;
import java.io.IOException;
import java.util.List;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;

/**
 * An order's question to its pool: which of these choices may it make in this period?
 *
 * @param kept what the order already has, and need not compete for this time
 * @param position the order's remaining work, from {@code Claimant.position}
 * @param nextReview when the order will ask again in any case
 */
record Request(List<CapacityChoice> choices, List<Use> kept, PackedBytes position, long nextReview) {
    static final Request NONE = new Request(List.of(), List.of(), PackedBytes.EMPTY, Fact.FOREVER);

    /** The same request with its choices at other costs. */
    Request with(List<CapacityChoice> valued) {
        return new Request(valued, kept, position, nextReview);
    }

    void write(Encoder out) throws IOException {
        Stored.writeAll(choices, out, choice -> {
            Uses.write(choice.uses(), out);
            out.writeDouble(choice.cost());
        });
        Uses.write(kept, out);
        position.write(out);
        out.writeLong(nextReview);
    }

    static Request read(Decoder in) throws IOException {
        return new Request(
                Stored.readAll(in, () -> new CapacityChoice(Uses.read(in), in.readDouble())),
                Uses.read(in),
                PackedBytes.read(in),
                in.readLong());
    }
}
