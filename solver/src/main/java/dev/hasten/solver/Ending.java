package dev.hasten.solver;

/**
 * When an order ends under its policy, and unaided: going on as usual.
 *
 * @param lateChance of ending after the periods left, under the policy
 */
public record Ending(EndRange advised, EndRange unaided, double lateChance, double unaidedLateChance) {
    /** From the two distributions of the periods to the end. */
    public static Ending of(Distribution advised, Distribution unaided, double periodsLeft) {
        double limit = periodsLeft + EndRange.ROUNDING;
        return new Ending(
                EndRange.of(advised), EndRange.of(unaided), advised.chanceAbove(limit), unaided.chanceAbove(limit));
    }
}
