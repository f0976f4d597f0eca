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
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Advice from tables, where what is left of a project is small enough: the {@link ExactSolver}'s, or else the {@link
 * TreeSolver}'s. {@link SideWork} that is never late is solved apart, so that it does not multiply the states of the
 * main work. All limits count steps and not time, so a situation gets the same advice whatever was asked before.
 */
public final class Endgame {
    /** The steps of the exact solver that a review may take for one part of a project. */
    private static final double REVIEW_STEPS = 1e7;

    private static final SolveOptions LIVE =
            SolveOptions.defaults().withThreads(1).withMemory(1L << 25);

    /** The exact solver is not tried on a part with more activities. */
    public static final int MOST_ACTIVITIES = 16;

    private static final int MOST_KEPT = 1 << 14;

    private final RescheduleModel model;
    private final Map<Situation, Advice> stored;
    private final boolean searchesTrees;
    private final BitSet mayBeAside;
    private final Map<Situation, Optional<Advice>> kept = new ConcurrentHashMap<>();
    private volatile Map.@Nullable Entry<Situation, Map<Situation, Advice>> latest;

    /** Advice for the whole, and the situations of the parts that it comes from. */
    public record Solved(Advice advice, List<Situation> parts) {}

    /**
     * An endgame for the reviews of a project.
     *
     * @param stored the table of the main work from the opening on, or an empty one
     * @param searchesTrees whether a part that is too large for the exact solver gets the tree solver. That is too slow
     *     for a policy whose value must be simulated.
     */
    public Endgame(RescheduleModel model, Map<Situation, Advice> stored, boolean searchesTrees) {
        this.searchesTrees = searchesTrees;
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
     * The table of the main work from the opening on; empty if the solver gives none.
     *
     * @param solver gives the table from a situation on, or an empty one
     */
    public static Map<Situation, Advice> open(
            RescheduleModel model, Function<Situation, Map<Situation, Advice>> solver) {
        for (boolean hopeful : List.of(true, false)) {
            List<Situation> parts = new Endgame(model, Map.of(), true).parts(model.opening(), hopeful);
            Map<Situation, Advice> table = parts.isEmpty() ? Map.of() : solver.apply(parts.get(0));
            if (table.isEmpty()
                    || new Endgame(model, table, true)
                            .solve(model.opening(), hopeful)
                            .isPresent()) {
                return table;
            }
        }
        return Map.of();
    }

    /** Whether a part has few enough activities for the exact solver to be tried. */
    public static boolean isSmall(Situation part) {
        return part.waiting().count() <= MOST_ACTIVITIES;
    }

    /** Whether a project has work that can be solved apart from its opening on. */
    public static boolean hasSides(RescheduleModel model) {
        return new Endgame(model, Map.of(), false).parts(model.opening(), true).size() > 1;
    }

    /** Empty if too much is left. */
    public Optional<Solved> solve(Situation situation) {
        return solve(situation, true).or(() -> solve(situation, false));
    }

    /** Empty if too much is left, or if side work counts on a start that the main work does not make. */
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
        int most = searchesTrees ? TreeSolver.MOST_ACTIVITIES : MOST_ACTIVITIES;
        if (main.cardinality() - aside > most) {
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
        return main.cardinality() > most ? List.of() : parts;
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
        // A forecast asks for the table that the advice has just come from.
        Map.Entry<Situation, Map<Situation, Advice>> last = latest;
        if (last == null || !last.getKey().equals(part)) {
            last = Map.entry(part, solveAfresh(part));
            latest = last;
        }
        return last.getValue();
    }

    private Map<Situation, Advice> solveAfresh(Situation part) {
        Map<Situation, Advice> exact = isSmall(part)
                ? ExactSolver.solve(model, part, LIVE, REVIEW_STEPS).table()
                : Map.of();
        return exact.isEmpty() && searchesTrees ? TreeSolver.solve(model, part, LIVE, TreeSolver.Budget.REVIEW) : exact;
    }
}
