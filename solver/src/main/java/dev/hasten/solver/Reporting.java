package dev.hasten.solver;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How a model's orders are reported on, and how they are shown. None of this changes its policy.
 *
 * @param riskAbove the late chance at the usual effort from which an order is at risk
 * @param currency a code, for display
 * @param confirm whether an advised effort counts as applied only once it has been reported
 * @param reportsEvery activity to the time between its readings, for those whose readings come seldom
 * @param approveAbove the most that may be spent on a fee, or on an effort for a period, without approval
 */
public record Reporting(
        double riskAbove,
        @Nullable String currency,
        boolean confirm,
        Map<String, Duration> reportsEvery,
        EstimateError estimateError,
        double approveAbove) {
    public static final Reporting USUAL = new Reporting(0.5, null, false, Map.of(), EstimateError.USUAL);

    private static final int CONFIRMS = 1;
    private static final int HAS_LIMIT = 2;

    public Reporting {
        ModelException.require(
                riskAbove > 0 && riskAbove <= 1, "`riskAbove` must be a chance above 0 and up to 1, such as `0.3`.");
        reportsEvery = Collections.unmodifiableMap(new TreeMap<>(reportsEvery));
    }

    /** Reporting under which nothing needs approval. */
    public Reporting(
            double riskAbove,
            @Nullable String currency,
            boolean confirm,
            Map<String, Duration> reportsEvery,
            EstimateError estimateError) {
        this(riskAbove, currency, confirm, reportsEvery, estimateError, Double.POSITIVE_INFINITY);
    }

    /** The same with another error of estimates. */
    public Reporting with(EstimateError other) {
        return new Reporting(riskAbove, currency, confirm, reportsEvery, other, approveAbove);
    }

    void write(DataOutput out) throws IOException {
        out.writeDouble(riskAbove);
        out.writeUTF(requireNonNullElse(currency, ""));
        boolean limited = Double.isFinite(approveAbove);
        out.writeByte((confirm ? CONFIRMS : 0) | (limited ? HAS_LIMIT : 0));
        if (limited) {
            out.writeDouble(approveAbove);
        }
        Binary.writeDoubles(out, estimateError.p10(), estimateError.p50(), estimateError.p90());
        Binary.writeNamed(out, reportsEvery, (interval, to) -> to.writeLong(interval.toMillis()));
    }

    static Reporting read(DataInput in) throws IOException {
        double riskAbove = in.readDouble();
        String currency = in.readUTF();
        int marks = in.readByte();
        double approveAbove = (marks & HAS_LIMIT) != 0 ? in.readDouble() : Double.POSITIVE_INFINITY;
        EstimateError error = new EstimateError(in.readDouble(), in.readDouble(), in.readDouble());
        Map<String, Duration> reportsEvery = Binary.readNamed(in, from -> Duration.ofMillis(from.readLong()));
        return new Reporting(
                riskAbove,
                currency.isEmpty() ? null : currency,
                (marks & CONFIRMS) != 0,
                reportsEvery,
                error,
                approveAbove);
    }
}
