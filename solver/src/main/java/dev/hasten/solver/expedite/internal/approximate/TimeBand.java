package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How an approximate policy acts within one band of the time left. Time left is measured as a share of the time that
 * the order needs at the fastest efforts.
 *
 * @param from the share at which the band begins; it ends where the next begins
 * @param settings one for each {@link TunedParameter}
 * @param rule the usual rule that the policy follows in this band, if that did better than the settings
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record TimeBand(double from, double[] settings, @Nullable String rule) {
    TimeBand following(@Nullable String other) {
        return new TimeBand(from, settings, other);
    }

    TimeBand from(double share) {
        return new TimeBand(share, settings, rule);
    }

    void write(DataOutput out) throws IOException {
        out.writeDouble(from);
        writeSettings(out);
        out.writeUTF(rule == null ? "" : rule);
    }

    void writeSettings(DataOutput out) throws IOException {
        Binary.writeList(out, Arrays.stream(settings).boxed().toList(), (setting, to) -> to.writeDouble(setting));
    }

    static TimeBand read(DataInput in) throws IOException {
        double from = in.readDouble();
        double[] settings = readSettings(in);
        String rule = in.readUTF();
        return new TimeBand(from, settings, rule.isEmpty() ? null : rule);
    }

    static double[] readSettings(DataInput in) throws IOException {
        return Binary.readList(in, DataInput::readDouble).stream()
                .mapToDouble(setting -> setting)
                .toArray();
    }
}
