package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.Ask;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.Packed;
import dev.hasten.controller.tracking.Rationing;
import dev.hasten.schemas.Use;
import dev.hasten.solver.Progress;
import dev.hasten.solver.capacity.Competition;
import dev.hasten.solver.capacity.PoolComparison;
import dev.hasten.solver.capacity.Prices;
import dev.hasten.solver.capacity.Supply;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.shared.BookedOrder;
import dev.hasten.solver.expedite.shared.OrderPosition;
import dev.hasten.solver.expedite.shared.OrderProblem;
import dev.hasten.solver.expedite.shared.PoolReview;
import dev.hasten.solver.expedite.shared.PricedTable;
import dev.hasten.solver.expedite.shared.Requests;
import dev.hasten.solver.expedite.shared.SimulatedPools;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Weighs expediting orders against each other. One that is too large for prices bids as if it were alone after this
 * period.
 */
final class ExpediteRationing implements Rationing {
    private final ExpediteModel model;
    private final OrderProblems problems;

    ExpediteRationing(ExpediteModel model, OrderProblems problems) {
        this.model = model;
        this.problems = problems;
    }

    @Override
    public Map<String, Integer> capacity() {
        return model.capacities().shared();
    }

    @Override
    public Appraisal appraise(List<Packed> positions, Supply supply, boolean together) {
        List<OrderPosition> priced = new ArrayList<>();
        int[] places = new int[positions.size()];
        for (int order = 0; order < places.length; order++) {
            places[order] = positions.get(order).size() == 0 ? -1 : priced.size();
            if (places[order] >= 0) {
                priced.add(problems.unpack(positions.get(order)));
            }
        }
        return new Reviewed(new PoolReview(priced, supply, together && priced.size() == places.length), places);
    }

    @Override
    public List<Ask> valued(Packed position, List<Ask> asks, Prices worth) {
        return position.size() == 0 || worth.isFree() || asks.size() < 2
                ? asks
                : valued(problems.unpack(position).at(worth), asks);
    }

    private static List<Ask> valued(PricedTable table, List<Ask> asks) {
        return asks.stream()
                .map(ask -> new Ask(ask.uses(), best(table, ask).expectedCost()))
                .toList();
    }

    /** An order only asks for what is possible in the position that it sends. */
    private static ExpeditePolicy.Choice best(PricedTable table, Ask ask) {
        ExpediteModel own = table.model();
        int[] request = own.emptyPlan();
        for (Use use : ask.uses()) {
            int activity = own.network().indexOf(use.activity());
            request[activity] = own.activity(activity).options().named(use.action());
        }
        return table.best(Requests.exactly(own, request)).orElseThrow();
    }

    @Override
    public PoolComparison compare(List<Book> pools, int runs, long seed, Progress progress) {
        return SimulatedPools.compare(
                pools.stream()
                        .map(pool -> new SimulatedPools.Pool(
                                pool.orders().stream().flatMap(this::booked).toList(), pool.supply()))
                        .toList(),
                runs,
                seed,
                progress);
    }

    private Stream<BookedOrder> booked(Observation seen) {
        OwnPosition position = ((ExpediteObservation) seen).position();
        ExpediteModel own = position.policy.model();
        if (own.open(position.state).length == 0) {
            return Stream.empty();
        }
        OrderProblem problem = problems.of(own, position.state).orElse(null);
        return Stream.of(new BookedOrder(
                position.policy,
                problem,
                position.state,
                position.periodsLeft,
                seen.deadline().due() != null));
    }

    /** A review, and for each order its place in that, or -1. */
    private static final class Reviewed implements Appraisal {
        private final PoolReview review;
        private final int[] places;

        Reviewed(PoolReview review, int[] places) {
            this.review = review;
            this.places = places;
        }

        @Override
        public Competition competitionFor(int order) {
            return places[order] < 0 ? review.competitionForAnother() : review.competitionFor(places[order]);
        }

        @Override
        public Competition competitionForAnother() {
            return review.competitionForAnother();
        }

        @Override
        public List<Ask> valued(int order, List<Ask> asks) {
            boolean alone =
                    places[order] < 0 || review.competitionForAnother().worth().isFree();
            return alone ? asks : ExpediteRationing.valued(review.table(places[order]), asks);
        }

        @Override
        public @Nullable ToDoubleFunction<List<Ask>> jointCost() {
            if (!review.isExact()) {
                return null;
            }
            return asks -> review.jointCost(IntStream.range(0, asks.size())
                    .mapToObj(
                            order -> best(review.table(order), asks.get(order)).plan())
                    .toList());
        }

        @Override
        public double worthOfOneMore(int capacity) {
            return review.worthOfOneMore(capacity);
        }
    }
}
