package dev.hasten.solver;

/**
 * How wrong outside estimates are: the time that the work really took, as a multiple of what its estimate said, at the
 * 10%, 50% and 90% points.
 */
public record EstimateError(double p10, double p50, double p90) {
    /** Right on the median, and leaning late. */
    public static final EstimateError USUAL = new EstimateError(0.9, 1, 1.3);

    public EstimateError {
        ModelException.require(
                0 <= p10 && p10 <= p50 && p50 <= p90 && p50 > 0 && p90 <= 100,
                "`estimateError` needs 0 ≤ p10 ≤ p50 ≤ p90 ≤ 100, and p50 above 0.");
    }
}
