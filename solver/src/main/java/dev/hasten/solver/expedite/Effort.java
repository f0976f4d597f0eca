package dev.hasten.solver.expedite;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * One way of working on an activity for a period.
 *
 * @param progressFrom units done, to the distribution of whole units gained from there on; it has the key 0
 * @param uses the units of {@link Capacities} that it takes in every period in which it is applied
 */
public record Effort(
        String name, double cost, NavigableMap<Integer, Distribution> progressFrom, Map<String, Integer> uses) {
    /** Free, and makes no progress. */
    public static final Effort PAUSE = new Effort("pause", 0, Distribution.of(0));

    /** The only effort of a wait, which ends by the clock. */
    public static final Effort WAIT = new Effort("wait", 0, Distribution.of(1));

    public Effort {
        ModelException.require(cost >= 0 && Double.isFinite(cost), "An effort's `cost` must be a number from zero up.");
        ModelException.require(progressFrom.containsKey(0), "An effort needs its `progress` from zero units done.");
        ModelException.require(
                progressFrom.values().stream().allMatch(Distribution::isWhole),
                "`progress` counts whole units. For work with a `length`, write 1.5 as the mix `{1: 1, 2: 1}`."
                        + " For work with a `duration`, offer the shorter time under `upgrades`.");
        progressFrom = Collections.unmodifiableNavigableMap(new TreeMap<>(progressFrom));
        uses = Capacities.sorted(uses);
    }

    /** An effort that takes no capacity. */
    public Effort(String name, double cost, NavigableMap<Integer, Distribution> progressFrom) {
        this(name, cost, progressFrom, Map.of());
    }

    /** An effort whose progress does not depend on the units done. */
    public Effort(String name, double cost, Distribution progress) {
        this(name, cost, new TreeMap<>(Map.of(0, progress)));
    }

    /** The same effort at another cost. */
    public Effort costing(double other) {
        return new Effort(name, other, progressFrom, uses);
    }

    /** The same effort, taking other units of capacity. */
    public Effort using(Map<String, Integer> units) {
        return new Effort(name, cost, progressFrom, units);
    }

    /** The units gained in a period that starts with so many done. */
    public Distribution progress(int done) {
        return requireNonNull(progressFrom.get(progressFrom.size() == 1 ? 0 : progressFrom.floorKey(done)));
    }

    /** Whether it can make progress from so many units done. */
    public boolean moves(int done) {
        return progress(done).max() > 0;
    }

    /** The units gained each period on an activity with a duration, where progress is constant. */
    public int speed() {
        return (int) progress(0).max();
    }
}
