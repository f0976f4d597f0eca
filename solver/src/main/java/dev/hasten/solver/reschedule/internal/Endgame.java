package dev.hasten.solver.reschedule.internal;

import dev.hasten.solver.Method;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.reschedule.Advice;
import dev.hasten.solver.reschedule.RescheduleModel;
import dev.hasten.solver.reschedule.Situation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Advice from exact tables, where what is left of a project is small enough. {@link SideWork} that is never late is
 * solved apart, so that it does not multiply the states of the main work. All limits are counts, so what is kept from
 * earlier calls changes no advice.
 */
public final class Endgame {
    /** The steps of the exact solver that a review may take for one part of a project. */
    private static final double REVIEW_STEPS = 1e7;

    /** The same where the whole project was solved so, and has left its table. */
    private static final double AFRESH_STEPS = 5e8;

    private static final SolveOptions LIVE =
            SolveOptions.defaults().withThreads(1).withMemory(1L << 25);
    public static final int MOST_ACTIVITIES = 16;
    private static final int MOST_KEPT = 1 << 14;

    private final RescheduleModel model;
    private final Map<Situation, Advice> stored;
    private final BitSet mayBeAside;
    private final Map<Situation, Optional<Advice>> kept = new ConcurrentHashMap<>();

    /** Advice for the whole, and the situations of the parts that it comes from. */
    public record Solved(Advice advice, List<Situation> parts) {}

    /** With the table of the main work from the opening on, or an empty one. */
    public Endgame(RescheduleModel model, Map<Situation, Advice> stored) {
        this.model = model;
        this.stored = stored;
        mayBeAside = new BitSet();
        mayBeAside.set(0, model.network().size());
        // The table only holds the main work whole.
        stored.keySet()
                .forEach(situation -> IntStream.concat(situation.waiting(), situation.running())
                        .forEach(mayBeAside::clear));
    }

    /**
     * The table of the main work from the opening on; empty if that takes more than so many steps.
     *
     * @param fewestParts 2 if it is known that the project cannot be solved whole, else 1
     */
    public static Map<Situation, Advice> open(
            RescheduleModel model, SolveOptions options, double steps, int fewestParts) {
        for (boolean hopeful : List.of(true, false)) {
            List<Situation> parts = new Endgame(model, Map.of()).parts(model.opening(), hopeful);
            Map<Situation, Advice> table = parts.size() < fewestParts
                    ? Map.of()
                    : ExactSolver.solve(model, parts.get(0), options, steps).table();
            if (table.isEmpty()
                    || new Endgame(model, table).solve(model.opening(), hopeful).isPresent()) {
                return table;
            }
        }
        return Map.of();
    }

    /** Whether a project has work that can be solved apart from its opening on. */
    public static boolean hasSides(RescheduleModel model) {
        return new Endgame(model, Map.of()).parts(model.opening(), true).size() > 1;
    }

    /** Empty if too much is left. */
    public Optional<Solved> solve(Situation situation) {
        return solve(situation, true).or(() -> solve(situation, false));
    }

    /** Also empty if a side counts on a start that the main work does not make. */
    private Optional<Solved> solve(Situation situation, boolean hopeful) {
        List<Situation> parts = parts(situation, hopeful);
        Optional<Advice> main = parts.stream().findFirst().flatMap(this::advise);
        if (main.isEmpty()) {
            return Optional.empty();
        }
        BitSet starts = new BitSet();
        List<Integer> booked = new ArrayList<>(main.get().booked());
        double cost = 0;
        for (Situation part : parts) {
            Advice own = advise(part).orElseThrow();
            if (part.running()
                    .anyMatch(activity -> situation.isWaiting(activity)
                            && !main.get().starts().get(activity))) {
                return Optional.empty();
            }
            starts.or(own.starts());
            part.waiting().forEach(activity -> booked.set(activity, own.booked().get(activity)));
            cost += own.cost();
        }
        return Optional.of(new Solved(
                new Advice(starts, List.copyOf(booked), cost, main.get().lateChance(), Method.APPROXIMATE), parts));
    }

    /**
     * The main work and then each side; none if the main work has too many activities.
     *
     * @param hopeful whether a side may count on the main work to start now what it waits for
     */
    private List<Situation> parts(Situation situation, boolean hopeful) {
        if (!model.anchors().isEmpty() || situation.isOver()) {
            return List.of();
        }
        BitSet main = new BitSet();
        IntStream.concat(situation.waiting(), situation.running()).forEach(main::set);
        List<SideWork.Group> groups = new SideWork(model, situation).groups();
        int aside = groups.stream()
                .mapToInt(group -> group.activities().cardinality())
                .sum();
        if (main.cardinality() - aside > MOST_ACTIVITIES) {
            return List.of();
        }
        List<Situation> parts = new ArrayList<>();
        for (SideWork.Group group : groups) {
            if ((hopeful || group.awaited().stream().noneMatch(situation::isWaiting))
                    && group.activities().cardinality() <= MOST_ACTIVITIES
                    && group.activities().stream().allMatch(mayBeAside::get)) {
                Situation side = only(situation, group.activities(), group.awaited(), group.deadline());
                if (advise(side).filter(advice -> advice.lateChance() == 0).isPresent()) {
                    parts.add(side);
                    main.andNot(group.activities());
                }
            }
        }
        parts.add(0, only(situation, main, new BitSet(), situation.left()));
        return main.cardinality() > MOST_ACTIVITIES ? List.of() : parts;
    }

    /** A situation in which all but some activities have finished, apart from others that run. */
    private Situation only(Situation situation, BitSet activities, BitSet running, int left) {
        int[] ages = IntStream.range(0, model.network().size())
                .map(activity -> activities.get(activity) ? situation.age(activity) : Situation.FINISHED)
                .toArray();
        running.stream().forEach(activity -> ages[activity] = Math.max(0, situation.age(activity)));
        Situation part = Situation.of(model, left, ages, situation.scenarios());
        return situation.isBooked() ? ExactSolver.key(model, part.with(situation::booked)) : part;
    }

    private Optional<Advice> advise(Situation part) {
        Advice known = stored.get(part);
        if (known != null) {
            return Optional.of(known);
        }
        if (kept.size() > MOST_KEPT) {
            kept.clear();
        }
        return kept.computeIfAbsent(
                part, added -> Optional.ofNullable(table(part).get(part)));
    }

    /** The advice for every situation that a part can lead to; empty if it is too large. */
    public Map<Situation, Advice> table(Situation part) {
        if (stored.containsKey(part)) {
            return stored;
        }
        boolean isMain = part.waiting().anyMatch(activity -> !mayBeAside.get(activity));
        return ExactSolver.solve(model, part, LIVE, isMain ? AFRESH_STEPS : REVIEW_STEPS)
                .table();
    }
}
