package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Network;
import dev.hasten.solver.expedite.Activity;
import dev.hasten.solver.expedite.ExpediteModel;
import dev.hasten.solver.expedite.Upgrade;
import dev.hasten.solver.expedite.internal.ExactSolver;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Finds the largest {@link Part}s of a model whose exact tables are within a limit. */
final class PartFinder {
    /** In a larger network, what a table can hold is too little to matter. */
    private static final int MOST_ACTIVITIES = 400;

    private static final int HORIZONS = 64;

    private final ExpediteModel model;
    private final double mostSums;
    private final long mostBytes;

    PartFinder(ExpediteModel model, double mostSums, long mostBytes) {
        this.model = model;
        this.mostSums = mostSums;
        this.mostBytes = mostBytes;
    }

    /** All of a model's work, unless it has none. */
    static Optional<Part> whole(ExpediteModel model) {
        return part(model, keeping(model, number -> true));
    }

    /** The work that an order usually has left in its last periods, for as many periods as fit. */
    Optional<Part> endgame() {
        Network network = model.network();
        double[] tails = network.tails(model::meanPeriods);
        double[] ends = ends(model::meanPeriods);
        double path = model.criticalPath();
        return largest(HORIZONS, step -> {
            double horizon = path * (step + 1) / HORIZONS;
            int[] from = keeping(model, number -> ends[number] > path - 1.25 * horizon);
            for (int number = 0; number < from.length; number++) {
                double own = horizon - (tails[number] - model.meanPeriods(number));
                from[number] = from[number] == Part.LEFT_OUT || own <= 1e-9 ? Part.LEFT_OUT : firstUnit(number, own);
            }
            return from;
        });
    }

    /**
     * The units done from which an activity takes about so many more periods, or fewer if its upgrades would otherwise
     * be off offer.
     */
    private int firstUnit(int number, double periods) {
        Activity activity = model.activity(number);
        double share = Math.max(0, 1 - periods / activity.meanPeriods(0));
        Distribution duration = activity.duration();
        int unit = (int) (share * (duration == null ? activity.length() : duration.quantile(0.5)));
        return activity.upgrades().stream().mapToInt(Upgrade::until).reduce(unit, Math::min);
    }

    /** The chains that are longest when things go badly, for as many as fit. */
    Optional<Part> core() {
        IntToDoubleFunction periods = number -> Math.max(
                1.25 * model.meanPeriods(number), model.activity(number).longestPeriods());
        double[] tails = model.network().tails(periods);
        double[] through = ends(periods);
        Arrays.setAll(
                through, number -> Math.rint(1e6 * (through[number] + tails[number] - periods.applyAsDouble(number))));
        double[] levels = Arrays.stream(through).distinct().sorted().toArray();
        return largest(
                levels.length, step -> keeping(model, number -> through[number] >= levels[levels.length - 1 - step]));
    }

    /** By activity: when it ends, if all start as early as they can. */
    private double[] ends(IntToDoubleFunction periods) {
        double[] ends = new double[model.network().size()];
        for (int number : model.network().order()) {
            for (int before : model.network().predecessors(number)) {
                ends[number] = Math.max(ends[number], ends[before]);
            }
            ends[number] += periods.applyAsDouble(number);
        }
        return ends;
    }

    /** The largest of a row of growing parts that fits, found by bisection. */
    private Optional<Part> largest(int steps, IntFunction<int[]> parts) {
        Optional<Part> found = Optional.empty();
        int low = 0;
        int high = model.network().size() > MOST_ACTIVITIES ? 0 : steps;
        while (low < high) {
            int middle = (low + high) / 2;
            Optional<Part> part = part(model, parts.apply(middle));
            if (part.isPresent() && ExactSolver.surelyFits(part.get().model, mostSums, mostBytes)) {
                found = part;
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return found;
    }

    private static int[] keeping(ExpediteModel model, IntPredicate kept) {
        return IntStream.range(0, model.network().size())
                .map(number -> model.activity(number).length() > 0 && kept.test(number) ? 0 : Part.LEFT_OUT)
                .toArray();
    }

    private static Optional<Part> part(ExpediteModel model, int[] from) {
        boolean any = Arrays.stream(from).anyMatch(units -> units != Part.LEFT_OUT);
        return any ? Optional.of(new Part(model, from)) : Optional.empty();
    }
}
