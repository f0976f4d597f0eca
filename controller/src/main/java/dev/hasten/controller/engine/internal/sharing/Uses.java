package dev.hasten.controller.engine.internal.sharing;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Stored;
import dev.hasten.schemas.Use;
import java.io.IOException;
import java.util.List;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.jspecify.annotations.Nullable;

/** Operations on lists of {@link Use}s. */
final class Uses {
    private static final List<Use.Basis> BASES = List.of(Use.Basis.values());

    private Uses() {}

    /** The uses that an order has whatever its pool says: reported efforts, and upgrades that were bought. */
    static List<Use> taken(List<Use> uses) {
        return uses.stream()
                .filter(use -> use.basis() == Use.Basis.REPORTED || use.basis() == Use.Basis.BOUGHT)
                .toList();
    }

    /** The uses that have no match, by activity and action, among the others. */
    static List<Use> without(List<Use> uses, List<Use> others) {
        return uses.stream()
                .filter(use -> others.stream().noneMatch(use::sameWork))
                .toList();
    }

    static void write(List<Use> uses, Encoder out) throws IOException {
        Stored.writeAll(uses, out, use -> {
            out.writeString(use.activity());
            out.writeString(use.action());
            Units.write(use.units(), out);
            out.writeInt(BASES.indexOf(use.basis()));
            out.writeDouble(requireNonNullElse(use.saving(), Double.NaN));
        });
    }

    static List<Use> read(Decoder in) throws IOException {
        return Stored.readAll(
                in,
                () -> new Use(
                        null,
                        in.readString(),
                        in.readString(),
                        Units.read(in),
                        BASES.get(in.readInt()),
                        readSaving(in)));
    }

    private static @Nullable Double readSaving(Decoder in) throws IOException {
        double saving = in.readDouble();
        return Double.isNaN(saving) ? null : saving;
    }
}
