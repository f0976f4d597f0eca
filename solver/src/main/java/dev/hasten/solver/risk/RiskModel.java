package dev.hasten.solver.risk;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Method;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.NamedModel;
import dev.hasten.solver.Network;
import dev.hasten.solver.Objective;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.risk.internal.ShapeMaster;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A project of which only each uncertainty's own distribution is known, and not how they move together: the model of
 * Chen, "Robust Optimization for Generalized Project Networks". Its network has the firm links, and those of the
 * branches.
 *
 * <p>Each doubtful link, and each plan of a branch, is a <i>choice</i>; they are numbered, the links first. A
 * <i>shape</i> is the set of choices that hold.
 */
public final class RiskModel extends NamedModel {
    public static final String KIND = "risk";

    private final Terms terms;
    private final List<Activity> activities;
    private final List<Doubt> doubts;
    private final List<Branch> branches;
    private final Network network;
    private final Network withDoubtfulLinks;
    private final int[] planOf;
    private final double[] chances;
    private volatile ShapeMaster.@Nullable Solution latestSolution;

    /**
     * An activity.
     *
     * @param duration with any chance of being needless, and any rework, worked in
     * @param isWait whether it only lets time pass, so that nobody need report its end
     */
    public record Activity(String id, String name, List<String> after, Distribution duration, boolean isWait) {}

    /** A link that holds with some chance, between activities by their numbers. */
    public record Doubt(int from, int to, double chance) {}

    /** Plans of which exactly one runs between two activities. */
    public record Branch(int after, int join, List<Plan> plans) {}

    /** One way through a branch. The chances of a branch's plans add up to one. */
    public record Plan(double chance, List<Integer> activities) {}

    /**
     * What lateness is measured by, in periods.
     *
     * @param alertAbove the worst expected tardiness beyond which a live project raises an alert; may be infinite
     */
    public record Terms(double due, double alertAbove) {}

    /**
     * Checks and links the parts.
     *
     * @throws ModelException if the links, the doubtful ones included, form a loop
     */
    public RiskModel(
            String name,
            Timing timing,
            Terms terms,
            List<Activity> activities,
            List<Doubt> doubts,
            List<Branch> branches) {
        super(name, KIND, timing);
        this.terms = terms;
        this.activities = List.copyOf(activities);
        this.doubts = List.copyOf(doubts);
        this.branches = List.copyOf(branches);
        List<String> ids = activities.stream().map(Activity::id).toList();
        List<List<String>> after = activities.stream()
                .<List<String>>map(task -> new ArrayList<>(task.after()))
                .toList();
        List<Double> all = new ArrayList<>(doubts.stream().map(Doubt::chance).toList());
        planOf = new int[ids.size()];
        Arrays.fill(planOf, -1);
        branches.forEach(branch -> link(branch, ids, after, all));
        for (Branch branch : branches) {
            ModelException.require(
                    planOf[branch.after()] < 0 && planOf[branch.join()] < 0,
                    "A branch cannot lie within a plan. List each combination as a plan of the outer branch.");
        }
        chances = all.stream().mapToDouble(chance -> chance).toArray();
        network = new Network(ids, after);
        doubts.forEach(doubt -> after.get(doubt.to()).add(ids.get(doubt.from())));
        withDoubtfulLinks = new Network(ids, after);
    }

    /** Links a branch's activities to its two ends, numbers its plans as choices, and adds their chances. */
    private void link(Branch branch, List<String> ids, List<List<String>> after, List<Double> choices) {
        after.get(branch.join()).add(ids.get(branch.after()));
        for (Plan plan : branch.plans()) {
            for (int activity : plan.activities()) {
                if (planOf[activity] >= 0) {
                    throw new ModelException(
                            "`" + ids.get(activity) + "` is in two plans. Give each plan activities of its own.",
                            List.of(ids.get(activity)));
                }
                planOf[activity] = choices.size();
                after.get(activity).add(ids.get(branch.after()));
                after.get(branch.join()).add(ids.get(activity));
            }
            choices.add(plan.chance());
        }
    }

    @Override
    public Network network() {
        return network;
    }

    /** All activities, in an order that respects both the firm and the doubtful links. */
    public int[] order() {
        return withDoubtfulLinks.order();
    }

    @Override
    public OptionalInt due() {
        return terms.due() > 0 ? OptionalInt.of((int) Math.ceil(terms.due())) : OptionalInt.empty();
    }

    @Override
    public Objective objective() {
        return Objective.WORST_TARDINESS;
    }

    @Override
    public double meanPeriods(int activity) {
        return activities.get(activity).duration().mean();
    }

    @Override
    public String title(int activity) {
        return activities().get(activity).name();
    }

    public Terms terms() {
        return terms;
    }

    public List<Activity> activities() {
        return activities;
    }

    public List<Doubt> doubts() {
        return doubts;
    }

    public List<Branch> branches() {
        return branches;
    }

    /** The choice of the plan that an activity is in, or -1. */
    public int planOf(int activity) {
        return planOf[activity];
    }

    /** The choice of a branch's first plan. */
    public int firstPlan(int branch) {
        return doubts.size()
                + branches.stream()
                        .limit(branch)
                        .mapToInt(earlier -> earlier.plans().size())
                        .sum();
    }

    /** What is known before the project begins. */
    public Prospect prospect() {
        return new Prospect(
                this,
                activities.stream().map(Activity::duration).toList(),
                Arrays.stream(chances).boxed().toList(),
                terms.due());
    }

    /** The states are the shapes. */
    @Override
    public Size size() {
        return new Size(prospect().shapes(), prospect().shapes(), 1e6, false);
    }

    @Override
    public RiskPolicy solve(SolveOptions options) {
        ShapeMaster.Solution solution = ShapeMaster.solution(prospect(), options);
        latestSolution = solution;
        return new RiskPolicy(this, solution.worst());
    }

    /**
     * The chance of each shape in a worst case. A policy file does not hold these chances, so the model is solved
     * again unless this worst case is the one that it found last.
     */
    Map<BitSet, Double> shapesOf(WorstCase worst) {
        ShapeMaster.Solution known = latestSolution;
        if (known != null && known.worst().equals(worst)) {
            return known.shapes();
        }
        Method method = worst.isExact() ? Method.EXACT : Method.APPROXIMATE;
        return ShapeMaster.solution(prospect(), SolveOptions.defaults().withMethod(method))
                .shapes();
    }

    @Override
    public void write(DataOutput out) throws IOException {
        writeHead(out);
        Binary.writeDoubles(out, terms.due(), terms.alertAbove());
        Binary.writeList(out, activities, (task, to) -> {
            to.writeUTF(task.id());
            to.writeUTF(task.name());
            Binary.writeIds(to, task.after());
            task.duration().write(to);
            to.writeBoolean(task.isWait());
        });
        Binary.writeList(out, doubts, (doubt, to) -> Binary.writeDoubles(to, doubt.from(), doubt.to(), doubt.chance()));
        Binary.writeList(out, branches, (branch, same) -> {
            Binary.writeDoubles(out, branch.after(), branch.join());
            Binary.writeList(out, branch.plans(), (plan, to) -> {
                to.writeDouble(plan.chance());
                Binary.writeList(to, plan.activities(), (activity, end) -> end.writeInt(activity));
            });
        });
    }

    /** Reads a model and then its result from a policy file. */
    public static RiskPolicy readPolicy(DataInput in) throws IOException {
        RiskModel model = new RiskModel(
                in.readUTF(),
                Timing.read(in),
                new Terms(in.readDouble(), in.readDouble()),
                Binary.readList(in, RiskModel::readActivity),
                Binary.readList(in, same -> new Doubt((int) in.readDouble(), (int) in.readDouble(), in.readDouble())),
                Binary.readList(in, RiskModel::readBranch));
        return new RiskPolicy(
                model,
                new WorstCase(
                        in.readDouble(),
                        in.readDouble(),
                        in.readDouble(),
                        Binary.readList(in, DataInput::readDouble),
                        Binary.readList(in, DataInput::readDouble)));
    }

    private static Activity readActivity(DataInput in) throws IOException {
        return new Activity(
                in.readUTF(),
                in.readUTF(),
                Binary.readList(in, DataInput::readUTF),
                Distribution.read(in),
                in.readBoolean());
    }

    private static Branch readBranch(DataInput in) throws IOException {
        return new Branch((int) in.readDouble(), (int) in.readDouble(), Binary.readList(in, RiskModel::readPlan));
    }

    private static Plan readPlan(DataInput in) throws IOException {
        return new Plan(in.readDouble(), Binary.readList(in, DataInput::readInt));
    }
}
