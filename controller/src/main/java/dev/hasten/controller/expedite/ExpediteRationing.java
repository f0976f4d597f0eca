package dev.hasten.controller.expedite;

import dev.hasten.controller.tracking.CapacityChoice;
import dev.hasten.controller.tracking.Observation;
import dev.hasten.controller.tracking.PackedBytes;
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
 * Weighs expediting orders against each other. An order that is too large to be valued at prices bids as if it had all
 * the capacity from the next period on.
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
    public Appraisal appraise(List<PackedBytes> positions, Supply supply, boolean together) {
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
    public List<CapacityChoice> valued(PackedBytes position, List<CapacityChoice> choices, Prices worth) {
        return position.size() == 0 || worth.isFree() || choices.size() < 2
                ? choices
                : valued(problems.unpack(position).at(worth), choices);
    }

    private static List<CapacityChoice> valued(PricedTable table, List<CapacityChoice> choices) {
        return choices.stream()
                .map(choice ->
                        new CapacityChoice(choice.uses(), best(table, choice).expectedCost()))
                .toList();
    }

    /** The best plan with exactly a choice's uses. One exists, since an order only sends choices that are possible. */
    private static ExpeditePolicy.Choice best(PricedTable table, CapacityChoice choice) {
        ExpediteModel own = table.model();
        int[] request = own.emptyPlan();
        for (Use use : choice.uses()) {
            int activity = own.network().indexOf(use.activity());
            request[activity] = own.activity(activity).options().named(use.action());
        }
        return table.best(Requests.exactly(own, request)).orElseThrow();
    }

    @Override
    public PoolComparison compare(List<PoolOrders> pools, int runs, long seed, Progress progress) {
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

    /**
     * A review of a pool. {@code places} has each order's index in the review, or -1 if the order is too large for
     * prices.
     */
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
        public List<CapacityChoice> valued(int order, List<CapacityChoice> choices) {
            boolean alone =
                    places[order] < 0 || review.competitionForAnother().worth().isFree();
            return alone ? choices : ExpediteRationing.valued(review.table(places[order]), choices);
        }

        @Override
        public @Nullable ToDoubleFunction<List<CapacityChoice>> jointCost() {
            if (!review.isExact()) {
                return null;
            }
            return choices -> review.jointCost(IntStream.range(0, choices.size())
                    .mapToObj(order ->
                            best(review.table(order), choices.get(order)).plan())
                    .toList());
        }

        @Override
        public double worthOfOneMore(int capacity) {
            return review.worthOfOneMore(capacity);
        }
    }
}
