package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How an approximate policy acts while an order has some share of the time that it needs.
 *
 * @param from the least periods left for which it holds, as a share of the longest chain at the fastest efforts
 * @param settings of the {@link Dial}s
 * @param rule the usual rule that it follows, if that did better than the settings
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Stance(double from, double[] settings, @Nullable String rule) {
    Stance following(@Nullable String other) {
        return new Stance(from, settings, other);
    }

    Stance from(double share) {
        return new Stance(share, settings, rule);
    }

    void write(DataOutput out) throws IOException {
        out.writeDouble(from);
        writeSettings(out);
        out.writeUTF(rule == null ? "" : rule);
    }

    void writeSettings(DataOutput out) throws IOException {
        Binary.writeList(out, Arrays.stream(settings).boxed().toList(), (setting, to) -> to.writeDouble(setting));
    }

    static Stance read(DataInput in) throws IOException {
        double from = in.readDouble();
        double[] settings = readSettings(in);
        String rule = in.readUTF();
        return new Stance(from, settings, rule.isEmpty() ? null : rule);
    }

    static double[] readSettings(DataInput in) throws IOException {
        return Binary.readList(in, DataInput::readDouble).stream()
                .mapToDouble(setting -> setting)
                .toArray();
    }
}
