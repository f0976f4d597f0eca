package dev.hasten.controller.tracking;

import dev.hasten.solver.Model;
import dev.hasten.solver.Timing;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;

/** When an open order is given up. Times are in epoch milliseconds. */
public final class Expiry {
    private Expiry() {}

    /**
     * An order expires once it has been silent for {@code keepSilent}. But it is kept until {@code grace} after its due
     * time, after any estimate, and after the longest silence that its model expects.
     *
     * @param heard when the order last took an event
     */
    public static long of(Model model, Facts facts, long heard, Duration keepSilent, Duration grace) {
        Timing timing = model.timing();
        long seldom = timing.reporting().reportsEvery().values().stream()
                .mapToLong(Duration::toMillis)
                .max()
                .orElse(0);
        long expected = timing.after(heard + seldom, model.longestSilence());
        Instant due = Deadline.of(model, facts, heard).due();
        expected = Math.max(expected, due == null ? Fact.NEVER : due.toEpochMilli());
        expected = Stream.concat(
                        Stream.ofNullable(facts.estimate(null)),
                        facts.allReports().stream().map(Reports::estimate))
                .filter(Objects::nonNull)
                .mapToLong(estimate -> estimate.endFor(heard, timing))
                .reduce(expected, Math::max);
        return Math.max(heard + keepSilent.toMillis(), expected + Math.min(keepSilent.toMillis(), grace.toMillis()));
    }
}
