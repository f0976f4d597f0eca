package dev.hasten.solver.portfolio.internal;

import dev.hasten.solver.Progress;
import dev.hasten.solver.internal.AverageCost;
import dev.hasten.solver.internal.Ints;
import dev.hasten.solver.internal.Multisets;
import dev.hasten.solver.portfolio.OrderType;
import dev.hasten.solver.portfolio.PortfolioModel;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * All states that can be reached from an empty shop, with their moves in flat arrays. States are ranked by the work
 * left, so that every move leads to an earlier one, and only an arrival to a later one.
 */
final class ShopGraph implements AverageCost.Step {
    /** By the state's number in {@link ShopStates}: its rank. */
    final int[] ranks;

    private final PortfolioModel model;
    private final boolean mayIdle;
    private final double arrivalRate;
    private final double[] arrivalRates;

    /** By rank: the state's cost per period, or NaN if the state is a choice and so takes no time. */
    private final double[] costs;

    /** By rank: the number of the state's first move. */
    private final int[] firstMoves;

    /** By rank and type: the state after an order of that type arrives. */
    private final int[] arrivals;

    /** By move: the state that it leads to. */
    private final int[] targets;

    /** By move: its activity and the number of orders that can make it, packed as an entry of {@link Multisets}. */
    private final int[] labels;

    /** By activity of the whole model: its rate of completion, and its resource. */
    private final double[] rates;

    private final int[] resources;

    /** By resource: its units, and those that are still free while a choice is being made. */
    private final int[] units;

    private final int[] idle;

    /** Stops the work on a table that has too many states, or takes too long. */
    static final class TooLarge extends RuntimeException {}

    /** The states in the order that they were met. */
    private static final class Listing {
        final Ints left = new Ints();
        final Ints firstMoves = new Ints().add(0);
        final Ints targets = new Ints();
        final Ints labels = new Ints();
        final Ints arrivals = new Ints();
        final DoubleStream.Builder costs = DoubleStream.builder();
    }

    ShopGraph(ShopStates shop, long limit, Progress progress) {
        model = shop.model;
        mayIdle = shop.mayIdle;
        arrivalRates = model.types().stream()
                .mapToDouble(type -> type.terms().arrivalRate())
                .toArray();
        arrivalRate = Arrays.stream(arrivalRates).sum();
        rates = IntStream.range(0, model.network().size())
                .mapToDouble(activity -> 1 / model.meanPeriods(activity))
                .toArray();
        resources = model.types().stream()
                .flatMap(type -> type.activities().stream())
                .mapToInt(OrderType.Activity::resource)
                .toArray();
        units = IntStream.range(0, model.resources().size()).map(model::units).toArray();
        idle = new int[units.length];
        Listing listing = list(shop, limit, progress);
        int[] order = listing.left.order();
        ranks = new int[order.length];
        IntStream.range(0, order.length).forEach(rank -> ranks[order[rank]] = rank);
        double[] listedCosts = listing.costs.build().toArray();
        costs = Arrays.stream(order).mapToDouble(state -> listedCosts[state]).toArray();
        firstMoves = new int[order.length + 1];
        arrivals = new int[listing.arrivals.size()];
        targets = new int[listing.targets.size()];
        labels = new int[targets.length];
        for (int rank = 0, at = 0; rank < order.length; firstMoves[++rank] = at) {
            for (int move = listing.firstMoves.get(order[rank]);
                    move < listing.firstMoves.get(order[rank] + 1);
                    move++) {
                targets[at] = ranks[listing.targets.get(move)];
                labels[at++] = listing.labels.get(move);
            }
            for (int type = 0; type < arrivalRates.length; type++) {
                arrivals[rank * arrivalRates.length + type] =
                        ranks[listing.arrivals.get(order[rank] * arrivalRates.length + type)];
            }
        }
    }

    private Listing list(ShopStates shop, long limit, Progress progress) {
        int[] firstActivity = new int[arrivalRates.length];
        for (int type = 1; type < firstActivity.length; type++) {
            firstActivity[type] =
                    firstActivity[type - 1] + model.types().get(type - 1).size();
        }
        double turnedAway = model.types().stream()
                .mapToDouble(type -> type.terms().arrivalRate() * type.terms().payoff())
                .sum();
        Listing listing = new Listing();
        for (int number = shop.states.add(new int[0]); number < shop.states.size(); number++) {
            if (shop.states.size() > limit || shop.stages.size() >= Multisets.MOST_ELEMENTS / 2) {
                throw new TooLarge();
            }
            if (number % 8192 == 0) {
                progress.report("Listing", number, shop.states.size());
            }
            int[] state = shop.states.get(number);
            int choice = shop.choice(state);
            for (ShopStates.Move move : shop.moves(state, choice)) {
                listing.targets.add(shop.states.add(shop.after(state, move)));
                listing.labels.add(Multisets.entry(
                        firstActivity[shop.stages.get(move.stage()).typeNumber] + move.activity(), move.orders()));
            }
            addArrivalsAndCost(listing, shop, number, choice >= 0, turnedAway);
        }
        return listing;
    }

    /** Completes the listing of a state. While the shop is full, lost payoffs cost {@code turnedAway} per period. */
    private void addArrivalsAndCost(Listing listing, ShopStates shop, int number, boolean isChoice, double turnedAway) {
        int[] state = shop.states.get(number);
        int orders = 0;
        int left = 0;
        double holding = 0;
        for (int entry : state) {
            Stages.Stage stage = shop.stages.get(Multisets.element(entry));
            orders += Multisets.count(entry);
            left += Multisets.count(entry) * stage.left;
            holding += Multisets.count(entry) * stage.type.terms().holding();
        }
        boolean full = orders == model.regime().maxOrders();
        for (int type = 0; type < arrivalRates.length; type++) {
            listing.arrivals.add(full || isChoice ? number : shop.states.add(Multisets.move(state, -1, type)));
        }
        listing.left.add(left);
        listing.firstMoves.add(listing.targets.size());
        double cost = full ? holding + turnedAway : holding;
        listing.costs.add(isChoice ? Double.NaN : cost);
    }

    /** Iterates to the optimum. */
    AverageCost solve(Progress progress) {
        return new AverageCost(costs.length, arrivalRate, this, progress);
    }

    @Override
    public void take(double[] afterArrival, double[] values) {
        boolean preempt = model.regime().preempt();
        for (int state = 0; state < costs.length; state++) {
            double sum = costs[state];
            if (Double.isNaN(sum)) {
                values[state] = bestStart(state, values);
                continue;
            }
            for (int type = 0; type < arrivalRates.length; type++) {
                sum += arrivalRates[type] * afterArrival[arrivals[state * arrivalRates.length + type]];
            }
            values[state] = preempt ? best(state, sum, values) : running(state, sum, values);
        }
    }

    private double bestStart(int state, double[] values) {
        double least = Double.POSITIVE_INFINITY;
        for (int move = firstMoves[state]; move < firstMoves[state + 1]; move++) {
            if (values[targets[move]] < least) {
                least = values[targets[move]];
            }
        }
        return least;
    }

    /** The value of a state whose running work is settled. {@code fixed} is its own cost plus that of arrivals. */
    private double running(int state, double fixed, double[] values) {
        double sum = fixed;
        double rate = arrivalRate;
        for (int move = firstMoves[state]; move < firstMoves[state + 1]; move++) {
            double own = rates[Multisets.element(labels[move])] * Multisets.count(labels[move]);
            sum += own * values[targets[move]];
            rate += own;
        }
        return sum / rate;
    }

    /**
     * The value of a state with interruptions, under the best choice of what runs. For a trial value, each resource
     * takes the moves that lower that value fastest. Their result is the next trial value, until it stops falling.
     */
    private double best(int state, double fixed, double[] values) {
        int first = firstMoves[state];
        double[] gains = new double[firstMoves[state + 1] - first];
        double least = mayIdle ? fixed / arrivalRate : Double.POSITIVE_INFINITY;
        double leastGain = mayIdle ? 0 : Double.NEGATIVE_INFINITY;
        for (double value = fixed / arrivalRate; ; value = least) {
            for (int i = 0; i < gains.length; i++) {
                gains[i] = rates[Multisets.element(labels[first + i])] * (value - values[targets[first + i]]);
            }
            System.arraycopy(units, 0, idle, 0, units.length);
            double sum = fixed;
            double rate = arrivalRate;
            for (int best = greatest(gains, leastGain); best >= 0; best = greatest(gains, leastGain)) {
                int activity = Multisets.element(labels[first + best]);
                int taken = Math.min(idle[resources[activity]], Multisets.count(labels[first + best]));
                idle[resources[activity]] -= taken;
                sum += taken * rates[activity] * values[targets[first + best]];
                rate += taken * rates[activity];
                gains[best] = leastGain;
            }
            if (sum / rate >= least) {
                return least;
            }
            least = sum / rate;
        }
    }

    /** The index of the greatest gain that is above a floor, or -1 if none is. */
    static int greatest(double[] gains, double floor) {
        int best = -1;
        double greatest = floor;
        for (int i = 0; i < gains.length; i++) {
            if (gains[i] > greatest) {
                greatest = gains[i];
                best = i;
            }
        }
        return best;
    }
}
