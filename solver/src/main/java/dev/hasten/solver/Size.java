package dev.hasten.solver;

import java.util.Locale;

/**
 * The size of an exact solution.
 *
 * @param states the number of states; exact up to 2^53
 * @param finishedSets the number of sets of finished activities that the links allow
 * @param bytes an estimate of the memory that the tables need
 * @param lowerBound whether counting was cut short, so that the true figures are at least these
 */
public record Size(double states, double finishedSets, double bytes, boolean lowerBound) {
    /** Such as {@code 4,782,971 states}, or {@code at least 2.8e+41 states}. */
    public String describeStates() {
        return describe(states) + " states";
    }

    /** The refusal to solve a model of this size exactly, within so many bytes. */
    public ModelException tooLarge(String model, long memory) {
        return new ModelException(
                ("`%s` is too large to solve exactly: it has %s, whose tables need %s or more, and %s may be used."
                                + " Use `--method auto` for an approximate policy,"
                                + " a smaller model, or more memory (JAVA_OPTS=-Xmx16g).")
                        .formatted(
                                model,
                                describeStates(),
                                describeBytes(Math.max(bytes, (double) memory)),
                                describeBytes((double) memory)));
    }

    /** A count in words, marked as a lower bound where it is one. */
    public String describe(double count) {
        return (lowerBound ? "at least " : "") + String.format(Locale.ROOT, count < 9e15 ? "%,.0f" : "%.1e", count);
    }

    /** Bytes in the unit that suits them. */
    public static String describeBytes(double bytes) {
        if (bytes < 1e9) {
            return String.format(Locale.ROOT, "%,.0f MB", Math.ceil(bytes / 1e6));
        }
        return String.format(Locale.ROOT, bytes < 1e15 ? "%,.1f GB" : "%.1e GB", bytes / 1e9);
    }
}
