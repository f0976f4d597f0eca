package dev.hasten.solver.portfolio;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.NamedModel;
import dev.hasten.solver.Network;
import dev.hasten.solver.Objective;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.internal.Multisets;
import dev.hasten.solver.internal.StateCount;
import dev.hasten.solver.portfolio.internal.PortfolioSolver;
import dev.hasten.solver.portfolio.internal.ShopTable;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Orders that arrive at random and compete for resources: the model of Melchiors, "Dynamic and Stochastic Multi-Project
 * Planning", chapters 5 to 7. Its network has every type's activities side by side.
 */
public final class PortfolioModel extends NamedModel {
    public static final String KIND = "portfolio";

    /** For {@code maxOrders}: no order is turned away. */
    public static final int UNLIMITED = Integer.MAX_VALUE;

    /**
     * In a policy file, this stands where a type's count of activities is expected. It says that a distribution of
     * due dates comes first, and the count after that.
     */
    private static final int DUES_FOLLOW = -1;

    private final List<Resource> resources;
    private final List<OrderType> types;
    private final Regime regime;
    private final Network network;
    private final double[] means;

    /** Interchangeable units, such as machines or people. */
    public record Resource(String id, int units) {
        public Resource {
            ModelException.require(units > 0, "`" + id + "` needs at least one unit.");
        }
    }

    /**
     * How the shop is run.
     *
     * @param maxOrders an arrival is turned away while this many orders are in the shop
     * @param preempt whether work may be interrupted, and a resource left idle
     * @param rule a priority rule to follow instead of a solved policy, or null
     */
    public record Regime(
            int maxOrders, boolean preempt, @Nullable PriorityRule rule) {
        public Regime {
            ModelException.require(maxOrders > 0, "`maxOrders` must be at least 1.");
        }
    }

    /**
     * Checks the parts.
     *
     * @throws ModelException if orders are unlimited and would pile up
     */
    public PortfolioModel(String name, Timing timing, List<Resource> resources, List<OrderType> types, Regime regime) {
        super(name, KIND, timing);
        ModelException.require(!types.isEmpty(), "A model needs at least one type of order.");
        this.resources = List.copyOf(resources);
        this.types = List.copyOf(types);
        this.regime = regime;
        network = sideBySide(types);
        means = types.stream()
                .flatMap(type -> type.activities().stream())
                .mapToDouble(OrderType.Activity::mean)
                .toArray();
        if (regime.maxOrders() == UNLIMITED) {
            requireSpareCapacity();
        }
    }

    /** One network with the activities of all types. Each id begins with its type's number and a slash. */
    private static Network sideBySide(List<OrderType> types) {
        List<String> ids = new ArrayList<>();
        List<List<String>> after = new ArrayList<>();
        for (int number = 0; number < types.size(); number++) {
            String prefix = number + "/";
            for (OrderType.Activity activity : types.get(number).activities()) {
                ids.add(prefix + activity.id());
                after.add(activity.after().stream().map(id -> prefix + id).toList());
            }
        }
        return new Network(ids, after);
    }

    private void requireSpareCapacity() {
        for (int resource = 0; resource < resources.size(); resource++) {
            ModelException.require(
                    load(resource) < 1,
                    "`" + resources.get(resource).id() + "` gets " + Math.round(100 * load(resource))
                            + "% of the work that it can do, so orders would pile up without end."
                            + " Give it more units, or set `maxOrders`.");
        }
    }

    /** The share of its time that a resource works if no order is turned away. Above 1, it cannot keep up. */
    public double load(int resource) {
        double load = 0;
        for (OrderType type : types) {
            for (OrderType.Activity activity : type.activities()) {
                if (activity.resource() == resource) {
                    load += type.terms().arrivalRate() * activity.mean() / units(resource);
                }
            }
        }
        return load;
    }

    /** The orders that arrive per period, of all types together. */
    public double arrivalRate() {
        return types.stream().mapToDouble(type -> type.terms().arrivalRate()).sum();
    }

    @Override
    public Network network() {
        return network;
    }

    /** The activity's type of order and its id, such as "housing: lid". */
    @Override
    public String title(int activity) {
        String[] id = network.id(activity).split("/", 2);
        return types.get(Integer.parseInt(id[0])).id() + ": " + id[1];
    }

    @Override
    public Objective objective() {
        return Objective.COST_RATE;
    }

    @Override
    public double meanPeriods(int activity) {
        return means[activity];
    }

    public List<Resource> resources() {
        return resources;
    }

    public int units(int resource) {
        return resources.get(resource).units();
    }

    public List<OrderType> types() {
        return types;
    }

    public Regime regime() {
        return regime;
    }

    /**
     * Counts the ways in which orders can be spread over the sets of finished activities. Without interruptions that
     * is only a lower bound, because a state must also say which activities are running.
     */
    @Override
    public Size size() {
        double sets = types.stream()
                .mapToDouble(
                        type -> StateCount.of(type.network(), activity -> 1).sets() - 1)
                .sum();
        double states = Multisets.countAll(sets, Math.min(regime.maxOrders(), Multisets.MOST_COUNT));
        return new Size(
                states,
                sets + types.size(),
                regime.maxOrders() == UNLIMITED ? 1e200 : states * ShopTable.BYTES,
                !regime.preempt() || regime.maxOrders() > Multisets.MOST_COUNT);
    }

    @Override
    public PortfolioPolicy solve(SolveOptions options) {
        return PortfolioSolver.solve(this, options);
    }

    @Override
    public int fileFormat() {
        return types.stream().anyMatch(type -> type.dues().isPresent()) ? 2 : super.fileFormat();
    }

    @Override
    public void write(DataOutput out) throws IOException {
        writeHead(out);
        Binary.writeList(out, resources, (resource, to) -> {
            to.writeUTF(resource.id());
            to.writeInt(resource.units());
        });
        Binary.writeList(out, types, (type, same) -> {
            OrderType.Terms terms = type.terms();
            out.writeUTF(type.id());
            Binary.writeDoubles(out, terms.arrivalRate(), terms.holding(), terms.payoff(), terms.due(), terms.late());
            if (type.dues().isPresent()) {
                out.writeInt(DUES_FOLLOW);
                type.dues().get().write(out);
            }
            Binary.writeList(out, type.activities(), PortfolioModel::write);
        });
        out.writeInt(regime.maxOrders());
        out.writeBoolean(regime.preempt());
        out.writeUTF(Objects.toString(regime.rule(), ""));
    }

    private static void write(OrderType.Activity activity, DataOutput out) throws IOException {
        out.writeUTF(activity.id());
        Binary.writeIds(out, activity.after());
        out.writeInt(activity.resource());
        out.writeDouble(activity.mean());
        Distribution duration = activity.duration();
        out.writeBoolean(duration != null);
        if (duration != null) {
            duration.write(out);
        }
    }

    /** Reads a model and then its policy from a policy file. */
    public static PortfolioPolicy readPolicy(DataInput in) throws IOException {
        return PortfolioSolver.read(
                new PortfolioModel(
                        in.readUTF(),
                        Timing.read(in),
                        Binary.readList(in, same -> new Resource(in.readUTF(), in.readInt())),
                        Binary.readList(in, PortfolioModel::readType),
                        new Regime(
                                in.readInt(),
                                in.readBoolean(),
                                PriorityRule.named(in.readUTF()).orElse(null))),
                in);
    }

    private static OrderType readType(DataInput in) throws IOException {
        String id = in.readUTF();
        OrderType.Terms terms = new OrderType.Terms(
                in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble());
        Distribution dues = null;
        int count = in.readInt();
        if (count == DUES_FOLLOW) {
            dues = Distribution.read(in);
            count = in.readInt();
        }
        List<OrderType.Activity> activities = new ArrayList<>();
        while (activities.size() < count) {
            activities.add(new OrderType.Activity(
                    in.readUTF(),
                    Binary.readList(in, DataInput::readUTF),
                    in.readInt(),
                    in.readDouble(),
                    in.readBoolean() ? Distribution.read(in) : null));
        }
        return new OrderType(id, terms, activities, dues);
    }
}
