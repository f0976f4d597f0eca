package dev.hasten.solver.reschedule;

import dev.hasten.solver.Anchors;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.NamedModel;
import dev.hasten.solver.Network;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.reschedule.internal.ExactSolver;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/**
 * A project whose starts are booked, and cost money to move. The model is that of Brčić, Kalpić and Katić, "Proactive
 * Reactive Scheduling in Resource Constrained Projects with Flexibility and Quality Robustness Requirements".
 */
public final class RescheduleModel extends NamedModel {
    public static final String KIND = "reschedule";

    /** The most periods that all activities may take, one after the other. */
    public static final int MAX_PERIODS = 100_000;

    /** In a policy file, in place of the number of scenarios: move costs come first. */
    private static final int MOVE_COSTS_FOLLOW = -1;

    private final Terms terms;
    private final List<BookedActivity> activities;
    private final Network network;
    private final JointDurations durations;
    private final Anchors anchors;
    private final int[] units;
    private final int[][] needs;
    private final Map<String, MoveCost> ownMoveCosts;
    private final List<MoveCost> moveCosts;
    private final int[] slipsKept;

    /**
     * What holds for the whole project.
     *
     * @param late the cost of each period after {@code due}
     * @param resources the units of each
     */
    public record Terms(int due, double late, Map<String, Integer> resources) {
        public Terms {
            resources = Collections.unmodifiableMap(new TreeMap<>(resources));
        }
    }

    /** Durations that occur together, by activity. Every scenario of a model names the same activities. */
    public record Scenario(double weight, Map<String, Integer> durations) {}

    /** With moves that cost what each activity's own {@link BookedActivity.Move} says. */
    public RescheduleModel(
            String name, Timing timing, Terms terms, List<BookedActivity> activities, List<Scenario> scenarios) {
        this(name, timing, terms, activities, scenarios, Map.of());
    }

    /** With move costs, by activity, that take the place of those activities' own. */
    public RescheduleModel(
            String name,
            Timing timing,
            Terms terms,
            List<BookedActivity> activities,
            List<Scenario> scenarios,
            Map<String, MoveCost> moveCosts) {
        super(name, KIND, timing);
        this.terms = terms;
        this.activities = List.copyOf(activities);
        network = new Network(
                activities.stream().map(BookedActivity::id).toList(),
                activities.stream().map(BookedActivity::after).toList());
        ModelException.require(
                activities.stream().mapToDouble(task -> task.duration().max()).sum() <= MAX_PERIODS,
                "The longest durations add up to more than the limit of 100,000 periods. Choose a longer `period`.");
        activities.forEach(this::checkNeeds);
        ownMoveCosts = Collections.unmodifiableMap(new TreeMap<>(moveCosts));
        ownMoveCosts.keySet().forEach(this::checkBooked);
        this.moveCosts = activities.stream()
                .map(task -> moveCosts.getOrDefault(task.id(), MoveCost.of(task.move())))
                .toList();
        slipsKept = this.moveCosts.stream().mapToInt(MoveCost::slipsKept).toArray();
        anchors = new Anchors(
                timing.sequencing(),
                network,
                activity -> !activities.get(activity).isAutomatic());
        durations = new JointDurations(this.activities, scenarios);
        units = terms.resources().values().stream().mapToInt(count -> count).toArray();
        needs = activities.stream()
                .map(task -> terms.resources().keySet().stream()
                        .mapToInt(resource -> task.needs().getOrDefault(resource, 0))
                        .toArray())
                .toArray(int[][]::new);
    }

    private void checkBooked(String id) {
        int activity = network.indexOf(id);
        if (activity < 0 || activity(activity).isAutomatic()) {
            throw new ModelException(
                    "`" + id + "` is no activity that is booked, so it cannot be moved. Leave out its `move`.",
                    List.of(id));
        }
    }

    private void checkNeeds(BookedActivity task) {
        task.needs().forEach((resource, count) -> {
            int there = terms.resources().getOrDefault(resource, 0);
            if (count > there) {
                throw new ModelException(
                        "`" + task.id() + "` needs " + count + " of `" + resource + "`, and there are " + there
                                + ". Raise that under `resources`, or lower the need.",
                        List.of(task.id()));
            }
        });
    }

    @Override
    public String title(int activity) {
        return activity(activity).name();
    }

    public Terms terms() {
        return terms;
    }

    public List<BookedActivity> activities() {
        return activities;
    }

    public BookedActivity activity(int activity) {
        return activities.get(activity);
    }

    /** What it costs to move an activity's start. */
    public MoveCost moveCost(int activity) {
        return moveCosts.get(activity);
    }

    /** The move costs that take the place of activities' own, by their ids. */
    public Map<String, MoveCost> moveCosts() {
        return ownMoveCosts;
    }

    /** Each activity's {@link MoveCost#slipsKept}. Do not change it. */
    int[] slipsKept() {
        return slipsKept;
    }

    public Anchors anchors() {
        return anchors;
    }

    public JointDurations durations() {
        return durations;
    }

    /** What an activity needs of each resource, in the order of {@link Terms#resources}. Do not change it. */
    public int[] needs(int activity) {
        return needs[activity];
    }

    /** The units of each resource that running work leaves. Below zero where more was started than fits. */
    public int[] free(Situation situation) {
        int[] free = units.clone();
        situation.running().forEach(activity -> hold(activity, free, 1));
        return free;
    }

    /** Whether so many free units are enough for an activity. */
    public boolean fits(int activity, int[] free) {
        int[] own = needs[activity];
        for (int resource = 0; resource < own.length; resource++) {
            if (own[resource] > 0 && own[resource] > free[resource]) {
                return false;
            }
        }
        return true;
    }

    /** Takes an activity's needs from the free units, or with {@code times} at -1 gives them back. */
    public void hold(int activity, int[] free, int times) {
        for (int resource = 0; resource < free.length; resource++) {
            free[resource] -= times * needs[activity][resource];
        }
    }

    /** The project before anything is booked. */
    public Situation opening() {
        int[] ages = new int[activities.size()];
        Arrays.fill(ages, Situation.WAITING);
        return Situation.of(this, terms.due(), ages, durations.all());
    }

    @Override
    public Network network() {
        return network;
    }

    @Override
    public OptionalInt due() {
        return OptionalInt.of(terms.due());
    }

    @Override
    public double meanPeriods(int activity) {
        return activity(activity).duration().mean();
    }

    /** No policy costs less: at mean durations, the longest chain or the busiest resource makes the project so late. */
    double bound() {
        double length = criticalPath();
        for (int resource = 0; resource < units.length; resource++) {
            double work = 0;
            for (int activity = 0; activity < needs.length; activity++) {
                work += needs[activity][resource] * meanPeriods(activity);
            }
            length = Math.max(length, work / Math.max(1, units[resource]));
        }
        return terms.late() * Math.max(0, length - terms.due());
    }

    @Override
    public Size size() {
        return ExactSolver.size(this);
    }

    @Override
    public ReschedulePolicy solve(SolveOptions options) {
        return RescheduleSolver.solve(this, options);
    }

    @Override
    public int fileFormat() {
        return ownMoveCosts.isEmpty() ? super.fileFormat() : 2;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        writeHead(out);
        out.writeInt(terms.due());
        out.writeDouble(terms.late());
        Binary.writeMap(out, terms.resources());
        Binary.writeList(out, activities, BookedActivity::write);
        if (!ownMoveCosts.isEmpty()) {
            out.writeInt(MOVE_COSTS_FOLLOW);
            Binary.writeNamed(out, ownMoveCosts, MoveCost::write);
        }
        Binary.writeList(out, durations.scenarios(), (scenario, to) -> {
            to.writeDouble(scenario.weight());
            Binary.writeMap(to, new TreeMap<>(scenario.durations()));
        });
    }

    /** Reads a model and its policy from a policy file. */
    public static ReschedulePolicy readPolicy(DataInput in) throws IOException {
        String name = in.readUTF();
        Timing timing = Timing.read(in);
        Terms terms = new Terms(in.readInt(), in.readDouble(), Binary.readCounts(in));
        List<BookedActivity> activities = Binary.readList(in, BookedActivity::read);
        Map<String, MoveCost> moveCosts = Map.of();
        int count = in.readInt();
        if (count == MOVE_COSTS_FOLLOW) {
            moveCosts = Binary.readNamed(in, MoveCost::read);
            count = in.readInt();
        }
        List<Scenario> scenarios = new ArrayList<>();
        while (scenarios.size() < count) {
            scenarios.add(new Scenario(in.readDouble(), Binary.readCounts(in)));
        }
        return ReschedulePolicy.read(new RescheduleModel(name, timing, terms, activities, scenarios, moveCosts), in);
    }
}
