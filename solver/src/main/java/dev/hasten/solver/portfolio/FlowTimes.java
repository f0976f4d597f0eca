package dev.hasten.solver.portfolio;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;

/** How long the orders of each type stayed in one simulated shop, and how late they were. */
public final class FlowTimes {
    private final PortfolioModel model;
    private final List<List<Stay>> stays = new ArrayList<>();

    private record Stay(double periods, double late) {}

    /** Simulates the given number of orders under a dispatcher. */
    public FlowTimes(PortfolioModel model, Dispatcher dispatcher, int orders, long seed) {
        this.model = model;
        model.types().forEach(type -> stays.add(new ArrayList<>()));
        SimulatedShop shop = new SimulatedShop(model, orders, seed);
        shop.follow(
                dispatcher,
                job -> stays.get(job.typeNumber)
                        .add(new Stay(shop.now() - job.arrived, Math.max(0, shop.now() - job.due))));
    }

    /**
     * The periods within which a share of a type's orders ended. If none ended, the length of its longest chain.
     */
    public double quantile(int type, double share) {
        double[] sorted =
                stays.get(type).stream().mapToDouble(Stay::periods).sorted().toArray();
        OrderType own = model.types().get(type);
        return sorted.length == 0
                ? own.longest(own.unfinished(0))
                : sorted[(int) Math.min(sorted.length - 1, share * sorted.length)];
    }

    /** The share of a type's orders that ended after they were due. */
    public double lateShare(int type) {
        return mean(type, stay -> stay.late() > 0 ? 1 : 0);
    }

    /** The mean number of orders in the shop, by Little's law, if none is turned away. */
    public double orders() {
        return Math.min(model.regime().maxOrders(), sum((type, stay) -> stay.periods()));
    }

    /** What lateness costs per period, if no order is turned away. */
    public double lateCost() {
        return sum((type, stay) -> type.terms().late() * stay.late());
    }

    private double sum(ToDoubleBiFunction<OrderType, Stay> amount) {
        double sum = 0;
        for (int number = 0; number < stays.size(); number++) {
            OrderType type = model.types().get(number);
            sum += type.terms().arrivalRate() * mean(number, stay -> amount.applyAsDouble(type, stay));
        }
        return sum;
    }

    private double mean(int type, ToDoubleFunction<Stay> amount) {
        return stays.get(type).stream().mapToDouble(amount).average().orElse(0);
    }
}
