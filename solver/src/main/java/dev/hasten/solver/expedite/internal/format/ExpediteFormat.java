package dev.hasten.solver.expedite.internal.format;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.Timing;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Capacities;
import dev.hasten.solver.expedite.Costs;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.PlannedDurations;
import dev.hasten.solver.expedite.Predictors;
import dev.hasten.solver.expedite.Stakes;
import dev.hasten.solver.expedite.Upgrade;
import dev.hasten.solver.expedite.internal.TablePolicy;
import dev.hasten.solver.expedite.internal.approximate.ApproximatePolicy;
import dev.hasten.solver.internal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** An expediting model and its policy as they stand in a policy file. */
public final class ExpediteFormat {
    /** The forms of an activity: with a length, with a duration, and with durations by plan too. */
    private static final int MEASURED = 0;

    private static final int HIDDEN = 1;
    private static final int PLANNED = 2;

    /**
     * A marker that is written where format 1 has the due date. The additions of format 2 follow it, and then the due
     * date.
     */
    private static final int EXTENDED = -2;

    private ExpediteFormat() {}

    /** Writes a model. */
    public static void writeModel(ExpediteModel model, DataOutput out) throws IOException {
        out.writeUTF(model.name());
        model.timing().write(out);
        out.writeDouble(model.costs().waiting());
        out.writeDouble(model.costs().late());
        out.writeDouble(model.costs().budget());
        if (isExtended(model)) {
            out.writeInt(EXTENDED);
            model.predictors().write(out);
            model.stakes().write(out);
            out.writeDouble(model.costs().missed());
            Binary.writeList(
                    out,
                    model.activities(),
                    (activity, to) -> Binary.writeList(to, activity.upgrades(), ExpediteFormat::writeUpgrade));
            writeCapacities(model, out);
        }
        out.writeInt(model.due().orElse(-1));
        Binary.writeList(out, model.activities(), ExpediteFormat::writeActivity);
    }

    /** Whether a model has anything that format 1 lacks, apart from its timing. */
    public static boolean isExtended(ExpediteModel model) {
        return !model.predictors().equals(Predictors.NONE)
                || !model.stakes().equals(Stakes.NONE)
                || !model.capacities().equals(Capacities.NONE)
                || model.hasLumpSums();
    }

    /** The capacities, and then what each activity's efforts use. */
    private static void writeCapacities(ExpediteModel model, DataOutput out) throws IOException {
        Binary.writeMap(out, model.capacities().shared());
        Binary.writeMap(out, model.capacities().limits());
        Binary.writeList(
                out,
                model.activities(),
                (activity, to) -> Binary.writeList(
                        to, activity.efforts(), (effort, same) -> Binary.writeMap(same, effort.uses())));
    }

    private static Activity using(Activity activity, List<Map<String, Integer>> uses) {
        return activity.with(IntStream.range(0, uses.size())
                .mapToObj(effort -> activity.efforts().get(effort).using(uses.get(effort)))
                .toList());
    }

    private static void writeUpgrade(Upgrade upgrade, DataOutput out) throws IOException {
        out.writeUTF(upgrade.name());
        out.writeDouble(upgrade.fee());
        upgrade.duration().write(out);
        out.writeInt(upgrade.until());
        Binary.writeMap(out, upgrade.uses());
    }

    private static Upgrade readUpgrade(DataInput in) throws IOException {
        return new Upgrade(in.readUTF(), in.readDouble(), Distribution.read(in), in.readInt(), Binary.readCounts(in));
    }

    private static void writeActivity(Activity activity, DataOutput out) throws IOException {
        out.writeUTF(activity.id());
        out.writeUTF(activity.name());
        Binary.writeIds(out, activity.after());
        out.writeInt(activity.length());
        Distribution duration = activity.duration();
        out.writeByte(formOf(activity));
        if (duration != null) {
            duration.write(out);
        }
        if (formOf(activity) == PLANNED) {
            Binary.writeList(out, activity.planned().byPlan().entrySet(), (listed, to) -> {
                to.writeDouble(listed.getKey());
                listed.getValue().write(to);
            });
        }
        Binary.writeList(out, activity.efforts(), ExpediteFormat::writeEffort);
    }

    private static int formOf(Activity activity) {
        if (activity.duration() == null) {
            return MEASURED;
        }
        return activity.planned().isEmpty() ? HIDDEN : PLANNED;
    }

    private static void writeEffort(Effort effort, DataOutput out) throws IOException {
        out.writeUTF(effort.name());
        out.writeDouble(effort.cost());
        Binary.writeList(out, effort.progressFrom().entrySet(), (step, to) -> {
            to.writeInt(step.getKey());
            step.getValue().write(to);
        });
    }

    /** Reads what {@link #writeModel} wrote. */
    public static ExpediteModel readModel(DataInput in) throws IOException {
        String name = in.readUTF();
        Timing timing = Timing.read(in);
        Costs costs = new Costs(in.readDouble(), in.readDouble(), in.readDouble());
        int due = in.readInt();
        Predictors predictors = Predictors.NONE;
        Stakes stakes = Stakes.NONE;
        List<List<Upgrade>> upgrades = List.of();
        Capacities capacities = Capacities.NONE;
        List<List<Map<String, Integer>>> uses = List.of();
        if (due == EXTENDED) {
            predictors = Predictors.read(in);
            stakes = Stakes.read(in);
            costs = new Costs(costs.waiting(), costs.late(), costs.budget(), in.readDouble());
            upgrades = Binary.readList(in, from -> Binary.readList(from, ExpediteFormat::readUpgrade));
            capacities = new Capacities(Binary.readCounts(in), Binary.readCounts(in));
            uses = Binary.readList(in, from -> Binary.readList(from, Binary::readCounts));
            due = in.readInt();
        }
        List<Activity> activities = Binary.readList(in, ExpediteFormat::readActivity);
        for (int number = 0; number < upgrades.size(); number++) {
            activities.set(
                    number, using(activities.get(number), uses.get(number)).offering(upgrades.get(number)));
        }
        return new ExpediteModel(
                        name,
                        timing,
                        costs,
                        due < 0 ? OptionalInt.empty() : OptionalInt.of(due),
                        activities,
                        predictors,
                        stakes)
                .within(capacities);
    }

    /** Reads a model and then its policy. */
    public static ExpeditePolicy readPolicy(DataInput in) throws IOException {
        ExpediteModel model = readModel(in);
        String method = in.readUTF();
        return switch (method) {
            case "exact" -> TablePolicy.read(model, in);
            case ApproximatePolicy.SETTINGS_ONLY, ApproximatePolicy.STRATEGY ->
                ApproximatePolicy.read(model, method, in);
            default -> throw new ModelException("This version lacks the method `" + method + "`. Upgrade Hasten.");
        };
    }

    private static Activity readActivity(DataInput in) throws IOException {
        String id = in.readUTF();
        String name = in.readUTF();
        List<String> after = Binary.readList(in, DataInput::readUTF);
        int length = in.readInt();
        int form = in.readByte();
        Distribution duration = form == MEASURED ? null : Distribution.read(in);
        NavigableMap<Double, Distribution> byPlan = new TreeMap<>();
        for (int plans = form == PLANNED ? in.readInt() : 0; plans > 0; plans--) {
            byPlan.put(in.readDouble(), Distribution.read(in));
        }
        return new Activity(
                id,
                name,
                after,
                length,
                duration,
                Binary.readList(in, ExpediteFormat::readEffort),
                new PlannedDurations(byPlan));
    }

    private static Effort readEffort(DataInput in) throws IOException {
        String name = in.readUTF();
        double cost = in.readDouble();
        NavigableMap<Integer, Distribution> progress = new TreeMap<>();
        for (int steps = in.readInt(); steps > 0; steps--) {
            progress.put(in.readInt(), Distribution.read(in));
        }
        return new Effort(name, cost, progress);
    }
}
