package dev.hasten.solver.npv.internal;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.Method;
import dev.hasten.solver.Progress;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.TimeLimit;
import dev.hasten.solver.internal.Deadlines;
import dev.hasten.solver.internal.HeaviestAntichain;
import dev.hasten.solver.internal.StateCount;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.NpvPolicy;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The optimal policy. Its tables are quicker to work out than to read from a file, so a policy file holds only the
 * value, and they are made when the first decision needs them. They cover every state, also those that the policy never
 * reaches.
 */
public final class ExactNpv extends SolvedPolicy<NpvModel> implements NpvPolicy {
    /** The first byte of an exact policy in a file. */
    public static final int FORM = 1;

    /** Beyond this many states no table is kept, and an {@link ApproximateNpv} decides. */
    private static final double MOST_KEPT = 1 << 27;

    /** Beyond this many states, starting early has no table of its own, and its value is simulated. */
    private static final double MOST_KEPT_TWICE = 1 << 24;

    private static final double MOST_SOLVED = 1e12;

    /** {@link Method#AUTO} solves up to this many states times the activities that can be open at once. */
    private static final double MOST_WORK = 1.5e9;

    /** Under a time limit, it tries at most this much of that work for each second. */
    private static final double WORK_A_SECOND = 2e8;

    /** Under {@link Method#AUTO}, the share of a time limit after which it turns to an approximate policy. */
    private static final double EXACT_SHARE = 0.6;

    /** The cells of the two largest layers, as a share of the states; measured on generated networks. */
    private static final double IN_MEMORY = 0.45;

    /** The tables' precision, as a share of the payoff: activities this close to break-even are started. */
    private static final double TIE = 2e-7;

    private final double value;
    private final SolveOptions options;
    private volatile @Nullable Tables tables;

    private static final class OutOfTime extends CancellationException {}

    /** Either the optimal values, perhaps with those of starting early; or a policy that decides in their place. */
    private record Tables(
            @Nullable ValueTable best,
            @Nullable ValueTable early,
            @Nullable NpvPolicy instead) {}

    public ExactNpv(NpvModel model, double value, SolveOptions options) {
        super(model, Method.EXACT);
        this.value = value;
        this.options = options.withProgress(Progress.NONE).withSecondsLeft(() -> Double.POSITIVE_INFINITY);
    }

    /** The optimal value of every set of finished activities, from a table that is worked out now. */
    public static ToDoubleFunction<BitSet> values(NpvModel model) {
        return new ValueTable(model, false, true, SolveOptions.defaults())::value;
    }

    /** Counts the states, and estimates the memory. */
    public static Size size(NpvModel model) {
        StateCount count = StateCount.of(model.network(), activity -> 1);
        return new Size(
                count.sets(),
                count.sets(),
                count.sets() * (8 * IN_MEMORY + (count.sets() <= MOST_KEPT ? 6 : 0)),
                count.lowerBound());
    }

    /**
     * Solves a model exactly under {@link Method#EXACT}. Under {@link Method#AUTO} it does so only if the table can be
     * kept in memory and is filled in time.
     *
     * @throws ModelException under {@link Method#EXACT}, if the model is too large or the time is too short
     */
    public static Optional<NpvPolicy> solveIfSuited(NpvModel model, SolveOptions options) {
        if (options.method() == Method.APPROXIMATE || (options.method() == Method.AUTO && isPlainlyTooWide(model))) {
            return Optional.empty();
        }
        Size size = size(model);
        if (options.method() == Method.EXACT) {
            return Optional.of(solve(model, size, options));
        }
        double work = Math.min(MOST_WORK, WORK_A_SECOND * options.secondsLeft().getAsDouble());
        if (size.states() > MOST_KEPT
                || size.bytes() > options.memory()
                || size.states() * HeaviestAntichain.of(model.network(), activity -> 1).length > work) {
            return Optional.empty();
        }
        SolveOptions limited = Deadlines.share(options, EXACT_SHARE);
        try {
            return Optional.of(solve(model, options, limited::isTimeUp));
        } catch (ArithmeticException | OutOfTime e) {
            return Optional.empty();
        }
    }

    /** Activities at one depth can all be open at once. This spares counting the states of a very wide network. */
    private static boolean isPlainlyTooWide(NpvModel model) {
        int[] widths = new int[model.network().size() + 1];
        Arrays.stream(model.network().tails(activity -> 1)).forEach(depth -> widths[(int) depth]++);
        return Arrays.stream(widths).anyMatch(width -> Math.scalb(1.0, width) > MOST_KEPT);
    }

    private static NpvPolicy solve(NpvModel model, Size size, SolveOptions options) {
        if (size.states() > MOST_SOLVED || size.states() > options.memory()) {
            throw size.tooLarge(model.name(), options.memory());
        }
        try {
            return solve(model, options, options::isTimeUp);
        } catch (ArithmeticException e) {
            throw size.tooLarge(model.name(), options.memory());
        } catch (OutOfTime e) {
            throw TimeLimit.tooShort(model);
        }
    }

    private static NpvPolicy solve(NpvModel model, SolveOptions options, BooleanSupplier givesUp) {
        Progress watched = (stage, done, total) -> {
            if (givesUp.getAsBoolean()) {
                throw new OutOfTime();
            }
            options.progress().report(stage, done, total);
        };
        return new ExactNpv(model, new ValueTable(model, false, false, options.withProgress(watched)).first(), options);
    }

    @Override
    public double value() {
        return value;
    }

    @Override
    public synchronized void prepare(Progress progress) {
        if (tables == null) {
            SolveOptions watched = options.withProgress(progress).withMemory(Long.MAX_VALUE);
            double states = size(model).states();
            tables = fill(states, watched);
        }
    }

    private Tables fill(double states, SolveOptions watched) {
        if (states > MOST_KEPT) {
            return new Tables(null, null, ApproximateNpvSolver.solve(model, watched));
        }
        ValueTable best = new ValueTable(model, false, true, watched);
        return new Tables(best, states > MOST_KEPT_TWICE ? null : new ValueTable(model, true, true, watched), null);
    }

    private Tables tables() {
        if (tables == null) {
            prepare(Progress.NONE);
        }
        return requireNonNull(tables);
    }

    @Override
    public BitSet work(BitSet finished, BitSet open, BitSet running) {
        NpvPolicy instead = tables().instead();
        return instead != null
                ? instead.work(finished, open, running)
                : model().withAnchors(decide(finished, open, running).work(), open);
    }

    /** The work to do and its value. It is {@code forced} if work runs that the policy would not have started. */
    private record Decided(BitSet work, double value, boolean forced) {}

    /** Adds activities to the running ones, the worthiest first, for as long as that raises the value. */
    private Decided decide(BitSet finished, BitSet open, BitSet running) {
        ValueTable table = requireNonNull(tables().best());
        int[] activities = open.stream().toArray();
        BestWorkSet workSet = new BestWorkSet(model, activities.length);
        BitSet more = (BitSet) finished.clone();
        for (int i = 0; i < activities.length; i++) {
            more.set(activities[i]);
            workSet.rates[i] = model.rate(activities[i]);
            workSet.worths[i] = table.value(more) + model.cashRate(activities[i]) / workSet.rates[i];
            more.clear(activities[i]);
        }
        double best = finished.isEmpty() ? value : table.value(finished);
        BitSet work = (BitSet) running.clone();
        if (work.isEmpty() && best <= 0 && !model.terms().abandon()) {
            work.set(activities[workSet.bestAlone(activities.length)]);
        }
        double sum = 0;
        double rate = model.terms().discount();
        double tie = TIE * model.terms().payoff();
        for (int i : IntStream.range(0, activities.length)
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(i -> !work.get(activities[i]))
                        .thenComparingDouble(i -> -workSet.worths[i]))
                .toList()) {
            if (work.get(activities[i])
                    || (workSet.worths[i] > 0 && (work.isEmpty() || workSet.worths[i] >= sum / rate - tie))) {
                work.set(activities[i]);
                sum += workSet.rates[i] * workSet.worths[i];
                rate += workSet.rates[i];
            }
        }
        boolean forced = !running.isEmpty() && sum / rate < best - 4 * tie;
        return new Decided(work, forced ? sum / rate : best, forced);
    }

    @Override
    public Forecast forecast(BitSet finished, BitSet running) {
        Tables known = tables();
        if (known.instead() != null) {
            return known.instead().forecast(finished, running);
        }
        Decided decided = decide(finished, model.network().open(finished), running);
        if (known.early() != null) {
            return new Forecast(decided.value(), known.early().value(finished));
        }
        // No rule beats the optimum, so a simulated loss is only luck.
        Forecast simulated = ApproximateNpv.simulate(model, this, null, finished, running);
        return new Forecast(decided.value(), decided.value() - Math.max(0, simulated.value() - simulated.earlyValue()));
    }

    @Override
    public boolean isExact(BitSet finished, BitSet running) {
        return tables().instead() == null
                && !decide(finished, model.network().open(finished), running).forced();
    }

    @Override
    public boolean isSlow() {
        return true;
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeByte(FORM);
        out.writeDouble(value);
    }
}
