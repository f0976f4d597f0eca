package dev.hasten.solver.admission;

import dev.hasten.solver.ModelException;
import dev.hasten.solver.NamedModel;
import dev.hasten.solver.Network;
import dev.hasten.solver.Objective;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.internal.AverageCost;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.internal.Multisets;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Orders that ask for one bottleneck, and whose type is known only after process planning: the model of Melchiors,
 * "Dynamic and Stochastic Multi-Project Planning", chapter 8. Types are numbered across the families, and are the
 * network's nodes.
 */
public final class AdmissionModel extends NamedModel {
    public static final String KIND = "admission";

    private final int maxOrders;
    private final double overtimeCost;
    private final List<Family> families;
    private final List<Type> types;
    private final int[] familyOf;
    private final Network network;

    /**
     * Orders that look alike until they are planned. An infinite price rules that way of planning out.
     *
     * @param planBefore the price of planning an arrival before deciding on it
     * @param planAfter the price of planning an order that was accepted unseen
     */
    public record Family(String id, double planBefore, double planAfter, List<Type> types) {
        public Family {
            types = List.copyOf(types);
            ModelException.require(!types.isEmpty(), "A family needs at least one type.");
        }
    }

    /**
     * A type of order, with an exponential duration.
     *
     * @param payoff received at its completion
     * @param speedup the share by which overtime raises its rate
     */
    public record Type(String id, double arrivalRate, double mean, double holding, double payoff, double speedup) {
        public Type {
            ModelException.require(
                    arrivalRate > 0 && mean > 0, "`" + id + "` needs an `arrivalRate` and a `mean` above zero.");
        }

        /** The rate at which an order in service is completed. */
        public double rate(boolean overtime) {
            return (overtime ? 1 + speedup : 1) / mean;
        }
    }

    /** Checks the parts. An infinite {@code overtimeCost} rules overtime out. */
    public AdmissionModel(String name, Timing timing, int maxOrders, double overtimeCost, List<Family> families) {
        super(name, KIND, timing);
        ModelException.require(!families.isEmpty(), "A model needs at least one family.");
        ModelException.require(
                maxOrders > 0 && maxOrders <= Multisets.MOST_COUNT,
                "`maxOrders` must be from 1 to the limit of 4,095.");
        this.maxOrders = maxOrders;
        this.overtimeCost = overtimeCost;
        this.families = List.copyOf(families);
        types = families.stream().flatMap(family -> family.types().stream()).toList();
        familyOf = IntStream.range(0, families.size())
                .flatMap(family -> families.get(family).types().stream().mapToInt(type -> family))
                .toArray();
        List<String> ids = IntStream.range(0, types.size())
                .mapToObj(type -> familyOf[type] + "/" + types.get(type).id())
                .toList();
        network = new Network(ids, Collections.nCopies(ids.size(), List.of()));
    }

    @Override
    public Network network() {
        return network;
    }

    @Override
    public Objective objective() {
        return Objective.PROFIT_RATE;
    }

    @Override
    public double meanPeriods(int type) {
        return types.get(type).mean();
    }

    public int maxOrders() {
        return maxOrders;
    }

    public double overtimeCost() {
        return overtimeCost;
    }

    public List<Family> families() {
        return families;
    }

    public List<Type> types() {
        return types;
    }

    public int familyOf(int type) {
        return familyOf[type];
    }

    /** The numbers of a family's types. */
    public IntStream typesOf(int family) {
        return IntStream.range(0, familyOf.length).filter(type -> familyOf[type] == family);
    }

    /**
     * A state is the type in service with the number of waiting orders of each type. The empty shop is one more.
     */
    @Override
    public Size size() {
        double states = 1 + types.size() * Multisets.countAll(types.size(), maxOrders - 1);
        return new Size(states, types.size(), states * (AverageCost.BYTES + 60 + 14 * types.size()), false);
    }

    /** The result is exact whatever the options. */
    @Override
    public AdmissionPolicy solve(SolveOptions options) {
        Size size = size();
        ModelException.require(
                size.bytes() <= options.memory() && size.states() * types.size() < 1e9,
                "`" + name() + "` is too large to solve: it has " + size.describeStates() + ", which need "
                        + Size.describeBytes(size.bytes())
                        + ". Lower `maxOrders`, join similar types, or give more memory (JAVA_OPTS=-Xmx16g).");
        return AdmissionPolicy.solve(this, options);
    }

    @Override
    public void write(DataOutput out) throws IOException {
        writeHead(out);
        out.writeInt(maxOrders);
        out.writeDouble(overtimeCost);
        Binary.writeList(out, families, (family, same) -> {
            out.writeUTF(family.id());
            Binary.writeDoubles(out, family.planBefore(), family.planAfter());
            Binary.writeList(out, family.types(), (type, to) -> {
                to.writeUTF(type.id());
                Binary.writeDoubles(to, type.arrivalRate(), type.mean(), type.holding(), type.payoff(), type.speedup());
            });
        });
    }

    /** Reads a model and then its policy from a policy file. */
    public static AdmissionPolicy readPolicy(DataInput in) throws IOException {
        Binary.ItemReader<Type> type = same -> new Type(
                in.readUTF(), in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble());
        return AdmissionPolicy.read(
                new AdmissionModel(
                        in.readUTF(),
                        Timing.read(in),
                        in.readInt(),
                        in.readDouble(),
                        Binary.readList(
                                in,
                                same -> new Family(
                                        in.readUTF(), in.readDouble(), in.readDouble(), Binary.readList(in, type)))),
                in);
    }
}
