package dev.hasten.solver.expedite;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A piece of work in an order.
 *
 * @param name for people to read; the id if there is no better
 * @param after the ids that must finish first
 * @param length the units done that mean "finished": the measured length, or the longest duration; 0 for a milestone
 * @param duration the distribution of hidden work, or null if progress is measured
 * @param efforts the usual one first, and {@link Effort#PAUSE} among them if it is allowed
 * @param planned what the duration is for an order that says what it planned
 * @param upgrades what may be bought in place of the rest of it
 */
public record Activity(
        String id,
        String name,
        List<String> after,
        int length,
        @Nullable Distribution duration,
        List<Effort> efforts,
        PlannedDurations planned,
        List<Upgrade> upgrades) {

    /** The most units that an activity may have. */
    public static final int MAX_LENGTH = 1_000_000;

    private static final String TOO_LONG =
            "must take from 0 to the limit of 1,000,000 units. Use larger units or a longer period.";

    public Activity {
        after = List.copyOf(after);
        efforts = length == 0 ? List.of() : List.copyOf(efforts);
        upgrades = List.copyOf(upgrades);
        String fault = fault(length, duration, efforts);
        if (fault == null && !upgrades.isEmpty()) {
            fault = faultOfUpgrades(efforts, upgrades);
        }
        if (fault != null) {
            throw new ModelException("`" + id + "` " + fault, List.of(id));
        }
    }

    /** An activity without upgrades. */
    public Activity(
            String id,
            String name,
            List<String> after,
            int length,
            @Nullable Distribution duration,
            List<Effort> efforts,
            PlannedDurations planned) {
        this(id, name, after, length, duration, efforts, planned, List.of());
    }

    /** An activity whose progress is measured in units. */
    public static Activity measured(String id, List<String> after, int length, List<Effort> efforts) {
        return new Activity(id, id, after, length, null, efforts, PlannedDurations.NONE);
    }

    /** An activity that only reports its end. */
    public static Activity hidden(String id, List<String> after, Distribution duration, List<Effort> efforts) {
        Distribution whole = inUnits(id, duration);
        return new Activity(id, id, after, (int) whole.max(), whole, efforts, PlannedDurations.NONE);
    }

    /** The same activity with another duration. */
    public Activity lasting(Distribution other, PlannedDurations byPlan) {
        Distribution whole = inUnits(id, other);
        return new Activity(id, name, after, (int) whole.max(), whole, efforts, byPlan, upgrades);
    }

    private static Distribution inUnits(String id, Distribution duration) {
        if (duration.max() > MAX_LENGTH) {
            throw new ModelException("`" + id + "` " + TOO_LONG, List.of(id));
        }
        return duration.whole();
    }

    /** The same activity with other efforts. */
    public Activity with(List<Effort> others) {
        return new Activity(id, name, after, length, duration, others, planned, upgrades);
    }

    /** The same activity with other upgrades. */
    public Activity offering(List<Upgrade> others) {
        return new Activity(id, name, after, length, duration, efforts, planned, others);
    }

    /** What a plan can choose for it. */
    public Options options() {
        return new Options(this);
    }

    /** Its position once it has finished. Without upgrades, that is its length. */
    public int finished() {
        int finished = length;
        for (int i = 0; i < upgrades.size(); i++) {
            finished += upgrades.get(i).positions();
        }
        return finished;
    }

    /** Whether it only lets time pass, so that nobody need report its end. */
    public boolean isWait() {
        return duration != null && efforts.size() == 1 && efforts.get(0).equals(Effort.WAIT);
    }

    /** The same activity under a name for people. */
    public Activity named(String name) {
        return new Activity(id, name, after, length, duration, efforts, planned, upgrades);
    }

    private static @Nullable String faultOfUpgrades(List<Effort> efforts, List<Upgrade> upgrades) {
        if (efforts.isEmpty()) {
            return "takes no time, so it can have no upgrade. Remove that.";
        }
        Set<String> names = efforts.stream().map(Effort::name).collect(Collectors.toCollection(HashSet::new));
        return upgrades.stream()
                .map(Upgrade::name)
                .filter(name -> !names.add(name))
                .findFirst()
                .map(name -> "has two efforts or upgrades named `" + name + "`. Rename one.")
                .orElse(null);
    }

    private static @Nullable String fault(int length, @Nullable Distribution duration, List<Effort> efforts) {
        if (length < 0 || length > MAX_LENGTH) {
            return TOO_LONG;
        }
        if (duration != null && (!duration.isWhole() || duration.max() != length)) {
            return "needs a duration in whole units, the longest of which is its length.";
        }
        if (length == 0) {
            return null;
        }
        if (efforts.isEmpty()) {
            return "has no efforts. Give `efforts` on the model or on the activity.";
        }
        Set<String> names = new HashSet<>();
        for (Effort effort : efforts) {
            if (!names.add(effort.name())) {
                String remedy = effort.name().equals(Effort.PAUSE.name())
                        ? "Rename yours, or set `pause: false`."
                        : "Rename one.";
                return "has two efforts named `" + effort.name() + "`. " + remedy;
            }
            if (duration != null
                    && (effort.progressFrom().size() > 1 || effort.progress(0).size() > 1)) {
                return "has a `duration`, so its effort `" + effort.name()
                        + "` needs a constant speed such as `progress: 1`."
                        + " Give the activity `efforts` of its own, or offer a shorter time under `upgrades`.";
            }
        }
        Effort usual = efforts.get(0);
        if (!usual.progressFrom().headMap(length).keySet().stream().allMatch(usual::moves)) {
            return "can never finish at its usual effort, `" + usual.name()
                    + "`, which makes no progress. List first an effort that does.";
        }
        return null;
    }

    /** The number of the effort with this name, or -1. */
    public int effortNamed(String effort) {
        for (int i = 0; i < efforts.size(); i++) {
            if (efforts.get(i).name().equals(effort)) {
                return i;
            }
        }
        return -1;
    }

    /** What an option takes of one period's budget. */
    public double cost(int effort) {
        return effort < efforts.size() ? efforts.get(effort).cost() : 0;
    }

    /** The mean periods still needed from so many units done, at the usual effort's mean progress. */
    public double meanPeriods(int done) {
        if (done >= finished()) {
            return 0;
        }
        if (done >= length) {
            Upgrade bought = options().upgrade(options().usual(done), done);
            return bought.duration().beyond(options().periodsDone(bought, done)).mean();
        }
        Effort usual = efforts.get(0);
        if (duration != null) {
            double left = 0;
            for (int i = 0; i < duration.size(); i++) {
                left += Math.max(0, duration.value(i) - done) * duration.chance(i);
            }
            return left / (done == 0 ? 1 : duration.chanceAbove(done)) / usual.speed();
        }
        double periods = 0;
        for (int from = done; from < length; ) {
            int to = Math.min(length, requireNonNullElse(usual.progressFrom().higherKey(from), length));
            periods += (to - from) / usual.progress(from).mean();
            from = to;
        }
        return periods;
    }

    /** The periods that a leg takes at most, at the usual effort; 0 for any other activity. */
    public double longestPeriods() {
        return duration == null || length == 0
                ? 0
                : (double) length / efforts.get(0).speed();
    }
}
