package dev.hasten.analysis.expedite;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Figures;
import dev.hasten.controller.tracking.OutsideEstimate;
import dev.hasten.controller.tracking.Tracking;
import dev.hasten.schemas.EventType;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.EndRange;
import dev.hasten.solver.EstimateError;
import dev.hasten.solver.Sample;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.ExpediteModel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Estimates how wrong outside estimates are, from those whose work has ended. */
final class EstimateErrorFit {
    private static final int LEAST_ESTIMATES = 20;
    private static final double MOST_RATIO = 20;

    private final Sample ratios = new Sample();

    /** Takes an order's estimates. All estimates of one activity together weigh as much as one observation. */
    void add(ExpediteModel model, Tracking tracking, List<Fact> events, long seen) {
        Timing timing = model.timing();
        Map<String, List<Fact>> estimates = events.stream()
                .filter(fact -> fact.type() == EventType.ESTIMATED)
                .collect(Collectors.groupingBy(
                        fact -> requireNonNullElse(fact.event().activity(), "")));
        estimates.forEach((id, facts) -> {
            int activity = model.network().indexOf(id);
            long ended = activity < 0
                    ? tracking.finished()
                    : tracking.reports(activity).completed();
            if (ended == Fact.NEVER && activity >= 0 && tracking.isFinished(activity)) {
                return;
            }
            long began = activity < 0 ? Fact.NEVER : tracking.knownStart(activity);
            for (Fact fact : facts) {
                double ahead = timing.periods(
                        fact.time(), OutsideEstimate.of(fact, null).endFor(began, timing));
                double took = timing.periods(fact.time(), ended == Fact.NEVER ? seen : ended);
                if (ahead >= 1 && took >= 0) {
                    ratios.add(Math.min(MOST_RATIO, took / ahead), ended == Fact.NEVER, 1.0 / facts.size());
                }
            }
        });
    }

    /** The error; empty if too few estimates have come true. */
    Optional<EstimateError> result() {
        if (ratios.seen() < LEAST_ESTIMATES) {
            return Optional.empty();
        }
        EndRange range =
                EndRange.of(ratios.estimate(Distribution.of(1)).map(ratio -> Math.max(0.01, Figures.round(ratio, 3))));
        return Optional.of(new EstimateError(range.p10(), range.p50(), range.p90()));
    }
}
