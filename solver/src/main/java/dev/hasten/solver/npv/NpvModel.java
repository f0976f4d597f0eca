package dev.hasten.solver.npv;

import dev.hasten.solver.Anchors;
import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.NamedModel;
import dev.hasten.solver.Network;
import dev.hasten.solver.Objective;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.npv.internal.ApproximateNpv;
import dev.hasten.solver.npv.internal.ApproximateNpvSolver;
import dev.hasten.solver.npv.internal.ExactNpv;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;

/**
 * A project whose activities cost money and whose end pays: the model of Hermans and Leus, "Scheduling Markovian PERT
 * Networks to Maximize the Net Present Value: New Results". Durations are exponential, so all that matters of a
 * project's past is which activities have finished.
 */
public final class NpvModel extends NamedModel {
    public static final String KIND = "npv";

    /** An activity of no duration is given this mean, which keeps every rate finite. */
    private static final double INSTANT = 1e-9;

    private final Terms terms;
    private final List<Activity> activities;
    private final Network network;
    private final Anchors anchors;

    /**
     * An activity. Its cash flows are zero or below.
     *
     * @param cash paid at its start
     * @param cashRate paid for each period while it runs
     * @param isWait whether it only lets time pass. It is planned for like any other, and really takes its mean.
     */
    public record Activity(
            String id, String name, List<String> after, double mean, double cash, double cashRate, boolean isWait) {
        public Activity {
            after = List.copyOf(after);
            if (!(mean >= 0 && cash <= 0 && cashRate <= 0)) {
                throw new ModelException(
                        "`" + id + "` needs a `mean` from zero up, and its `cash` and `cashRate` are costs,"
                                + " so they are zero or below. Income belongs in the `payoff`.",
                        List.of(id));
            }
        }

        /** Whether it starts and ends by itself, once all before it have finished. */
        public boolean isAutomatic() {
            return isWait || (mean == 0 && cash == 0);
        }
    }

    /**
     * The money of the whole project.
     *
     * @param discount the continuous rate for a period
     * @param abandon whether the project may be left undone
     */
    public record Terms(double payoff, double discount, boolean abandon) {
        public Terms {
            ModelException.require(
                    payoff >= 0 && discount >= 0, "`payoff` and `discount` must be numbers from zero up.");
        }
    }

    /** Checks and links the parts. */
    public NpvModel(String name, Timing timing, Terms terms, List<Activity> activities) {
        super(name, KIND, timing);
        ModelException.require(!activities.isEmpty(), "A model needs at least one activity.");
        this.terms = terms;
        this.activities = List.copyOf(activities);
        network = new Network(
                activities.stream().map(Activity::id).toList(),
                activities.stream().map(Activity::after).toList());
        anchors = new Anchors(
                timing.sequencing(),
                network,
                activity -> !activities.get(activity).isAutomatic());
    }

    @Override
    public Network network() {
        return network;
    }

    @Override
    public Objective objective() {
        return Objective.NET_PRESENT_VALUE;
    }

    @Override
    public String title(int activity) {
        return activity(activity).name();
    }

    public Anchors anchors() {
        return anchors;
    }

    /**
     * Adds to some work every open activity from whose start a wait counts. Solvers assume that a wait always runs, so
     * they must not put off the activity that starts it.
     */
    public BitSet withAnchors(BitSet work, BitSet open) {
        if (anchors.isEmpty() || work.isEmpty()) {
            return work;
        }
        BitSet all = (BitSet) work.clone();
        open.stream().filter(activity -> anchors.waitsOn(activity).length > 0).forEach(all::set);
        return all;
    }

    /** Whether every duration really is exponential, as the tables take it to be: no activity is a wait. */
    public boolean isMarkovian() {
        return activities.stream().noneMatch(Activity::isWait);
    }

    public Terms terms() {
        return terms;
    }

    public Activity activity(int activity) {
        return activities.get(activity);
    }

    @Override
    public double meanPeriods(int activity) {
        return activity(activity).mean();
    }

    /** The rate at which an activity ends. */
    public double rate(int activity) {
        return 1 / Math.max(INSTANT, activity(activity).mean());
    }

    /** An activity's cash flows as a single rate for each period of running, with the same expected present value. */
    public double cashRate(int activity) {
        return activity(activity).cashRate() + activity(activity).cash() * (terms.discount() + rate(activity));
    }

    /** What an activity is expected to cost, discounted to its start; from zero up. */
    public double cost(int activity) {
        return -cashRate(activity) / (terms.discount() + rate(activity));
    }

    @Override
    public Size size() {
        return ExactNpv.size(this);
    }

    @Override
    public NpvPolicy solve(SolveOptions options) {
        NpvPolicy exact = ExactNpv.solveIfSuited(this, options).orElse(null);
        if (exact == null) {
            return ApproximateNpvSolver.solve(this, options);
        }
        if (options.method() == Method.AUTO && terms.abandon() && exact.value() <= 0 && !isMarkovian()) {
            // The exact solver takes waits for exponential, so a project that it abandons may still pay.
            NpvPolicy simulated = ApproximateNpvSolver.solve(this, options);
            return simulated.value() > 0 ? simulated : exact;
        }
        return exact;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        writeHead(out);
        Binary.writeDoubles(out, terms.payoff(), terms.discount());
        out.writeBoolean(terms.abandon());
        Binary.writeList(out, activities, (task, to) -> {
            to.writeUTF(task.id());
            to.writeUTF(task.name());
            Binary.writeIds(to, task.after());
            Binary.writeDoubles(to, task.mean(), task.cash(), task.cashRate());
            to.writeBoolean(task.isWait());
        });
    }

    /** Reads a model and then its policy from a policy file. */
    public static NpvPolicy readPolicy(DataInput in) throws IOException {
        NpvModel model = new NpvModel(
                in.readUTF(),
                Timing.read(in),
                new Terms(in.readDouble(), in.readDouble(), in.readBoolean()),
                Binary.readList(
                        in,
                        from -> new Activity(
                                from.readUTF(),
                                from.readUTF(),
                                Binary.readList(from, DataInput::readUTF),
                                from.readDouble(),
                                from.readDouble(),
                                from.readDouble(),
                                from.readBoolean())));
        int form = in.readByte();
        return form == ExactNpv.FORM
                ? new ExactNpv(model, in.readDouble(), SolveOptions.defaults())
                : ApproximateNpv.read(model, form, in);
    }
}
