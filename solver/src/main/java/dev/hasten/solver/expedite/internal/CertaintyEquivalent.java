package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.ModelException;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.Effort;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.Rule;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The certainty-equivalent controller of Bertazzi, Mogre and Trichakis (section 6.2 and appendix A.1). It replaces
 * each effort's progress by its mean, rounded down, finds the best schedule for that certain world, and takes the
 * schedule's first period.
 *
 * <p>The paper solves a mixed-integer program in every period. Here the exact solver finds the same optimum for all
 * states at once. Many schedules tie when nothing can go wrong; this takes one that leaves the fewest activities idle.
 * A hidden duration stands at its mean given the units done, rounded up.
 */
public final class CertaintyEquivalent implements Rule {
    /** Its name among the usual rules. */
    public static final String NAME = "certainty-equivalent";

    private static final long MEMORY = 256 << 20;
    private static final int TIES = 64;
    private static final int KEPT = 100_000;

    private final ExpediteModel model;
    private final ExpeditePolicy certain;
    private final Map<IntBuffer, int[]> known = new ConcurrentHashMap<>();

    private CertaintyEquivalent(ExpediteModel model, ExpeditePolicy certain) {
        this.model = model;
        this.certain = certain;
    }

    /** The rule, unless the certain world is too large for a table or has no affordable plan. */
    public static Optional<Rule> of(ExpediteModel model) {
        return of(model, SolveOptions.defaults());
    }

    /** The same on some threads, and unless their time runs out. */
    public static Optional<Rule> of(ExpediteModel model, SolveOptions options) {
        try {
            List<Activity> activities = model.activities().stream()
                    .map(CertaintyEquivalent::certain)
                    .toList();
            ExpediteModel certain = new ExpediteModel(
                            model.name(), model.timing(), model.costs(), model.due(), activities)
                    .within(model.capacities());
            return ExactSolver.solveIfQuick(certain, options.withMemory(MEMORY), 1e10)
                    .map(policy -> new CertaintyEquivalent(model, policy));
        } catch (ModelException e) {
            return Optional.empty();
        }
    }

    /**
     * For a hidden duration, position 0 is the start and every other is the length less the work expected to remain.
     */
    private static Activity certain(Activity activity) {
        boolean hidden = activity.duration() != null && activity.length() > 0;
        int length = hidden
                ? 1
                        + IntStream.range(0, activity.length())
                                .map(done -> remaining(activity, done))
                                .max()
                                .orElseThrow()
                : activity.length();
        List<Effort> efforts = new ArrayList<>();
        for (Effort effort : activity.efforts()) {
            // A usual effort that is slower than a unit a period would never finish.
            int least = efforts.isEmpty() ? 1 : 0;
            TreeMap<Integer, Distribution> progress = new TreeMap<>();
            effort.progressFrom()
                    .forEach((done, gain) ->
                            progress.put(done, Distribution.of(Math.max(least, Math.floor(gain.mean() + 1e-9)))));
            if (hidden && effort.speed() > 0) {
                progress.put(0, Distribution.of((double) length - remaining(activity, 0) + effort.speed()));
                progress.put(1, effort.progress(0));
            }
            efforts.add(new Effort(effort.name(), effort.cost(), progress, effort.uses()));
        }
        return Activity.measured(activity.id(), activity.after(), length, efforts);
    }

    private static int remaining(Activity activity, int done) {
        return (int) Math.max(
                1,
                Math.ceil(activity.meanPeriods(done) * activity.efforts().get(0).speed() - 1e-9));
    }

    @Override
    public int[] plan(int[] state, int periodsLeft) {
        int[] key = Arrays.copyOf(state, state.length + 1);
        key[state.length] = model.costs().mindsTheDueDate() ? Math.max(0, periodsLeft) : 0;
        if (known.size() > KEPT) {
            known.clear();
        }
        return known.computeIfAbsent(IntBuffer.wrap(key), same -> firstPeriod(state, periodsLeft))
                .clone();
    }

    private int[] firstPeriod(int[] state, int periodsLeft) {
        int[] seen = state.clone();
        for (int number = 0; number < state.length; number++) {
            Activity activity = model.activity(number);
            if (activity.duration() != null && state[number] > 0) {
                seen[number] = certain.model().activity(number).length()
                        - (state[number] < activity.length() ? remaining(activity, state[number]) : 0);
            }
        }
        List<ExpeditePolicy.Choice> best = certain.choices(seen, periodsLeft, ExpeditePolicy.Allowed.ALL, TIES);
        double tied = best.get(0).expectedCost() * (1 + 1e-9) + 1e-9;
        return best.stream()
                .filter(choice -> choice.expectedCost() <= tied)
                .map(ExpeditePolicy.Choice::plan)
                .min(Comparator.comparingLong(plan -> idle(state, plan)))
                .orElseThrow();
    }

    private long idle(int[] state, int[] plan) {
        return IntStream.range(0, plan.length)
                .filter(number -> plan[number] != ExpediteModel.IDLE
                        && !model.activity(number).efforts().get(plan[number]).moves(state[number]))
                .count();
    }
}
