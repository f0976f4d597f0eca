package dev.hasten.solver.reschedule;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Ending;
import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.Size;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.SolvedPolicy;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.reschedule.internal.Endgame;
import dev.hasten.solver.reschedule.internal.ExactSolver;
import dev.hasten.solver.reschedule.internal.LookAhead;
import dev.hasten.solver.reschedule.internal.SchedulePlanner;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What to book, move and start. An exact policy holds a table of every situation that it can lead to, and solves any
 * other afresh. An approximate one may hold a table for the project's main work. Without one it holds only its
 * baseline, and plans each later situation by simulation until little enough is left to solve.
 */
public final class ReschedulePolicy extends SolvedPolicy<RescheduleModel> implements SchedulingRule {
    /** The bytes of tables up to which a situation is solved afresh. */
    private static final long AFRESH_BYTES = 1L << 25;

    private static final int KEPT_NUMBERS = 1 << 20;
    private static final int MOST_OUTCOMES = 8;
    private static final double PLAUSIBLE_BIAS = 0.1;

    /** What a look at the endgame is taken to cost, in simulated activities. */
    private static final long ENDGAME_WORK = 100_000;

    /** The first byte in a file: an approximate policy of 0.1.0, an exact policy, or a later approximate one. */
    private static final int FIRST_RELEASE = 0;

    private static final int SOLVED = 1;
    private static final int REPLANNED = 2;

    private final Map<Situation, Advice> table;
    private final Replanning replanning;
    private final Endgame endgame;
    private final Map<Situation, Found> recent = new ConcurrentHashMap<>();
    private final Map<Situation, Ending> endings = new ConcurrentHashMap<>();
    private final Size size;
    private final double standardError;

    /** If this is the policy of one project's variant, that of the whole model. */
    private final @Nullable ReschedulePolicy whole;

    /** The simulated cost as a share of the planned; 0 until it is needed. */
    private volatile double costShare;

    /**
     * Advice that the table lacks, with the periods to the end under it.
     *
     * @param parts the situations that it was solved from, if it is an endgame's
     * @param work the activities that were simulated for it
     */
    private record Found(Advice advice, @Nullable Distribution ends, List<Situation> parts, long work) {
        Found(SchedulePlanner.Planned planned) {
            this(planned.advice(), planned.ends(), List.of(), 0);
        }
    }

    private ReschedulePolicy(RescheduleModel variant, ReschedulePolicy whole) {
        super(variant, whole.method());
        this.whole = whole;
        table = Map.of();
        replanning = whole.replanning.withoutTable();
        endgame = new Endgame(variant, Map.of(), !whole.replanning.mainWork().isEmpty());
        size = whole.size;
        standardError = whole.standardError;
    }

    ReschedulePolicy(
            RescheduleModel model,
            Method method,
            Map<Situation, Advice> table,
            Size size,
            double standardError,
            Replanning replanning) {
        super(model, method);
        this.replanning = replanning;
        endgame =
                new Endgame(model, replanning.mainWork(), !replanning.mainWork().isEmpty());
        this.table = new LinkedHashMap<>(table);
        this.size = size;
        this.standardError = standardError;
        whole = null;
        // Once the baseline is booked, the opening's advice still holds.
        Advice opening = opening();
        this.table.put(key(model.opening().with(opening.booked()::get)), opening);
    }

    /** The policy for one project, whose activities have other durations. It works out each situation afresh. */
    public ReschedulePolicy forVariant(RescheduleModel variant) {
        return new ReschedulePolicy(variant, this);
    }

    @Override
    public int affordableRuns() {
        if (method() == Method.EXACT) {
            return Integer.MAX_VALUE;
        }
        return Math.max(2, replanning.runs() > 0 ? replanning.runs() : Valuation.runsWithin(this, 2 * Valuation.WORK));
    }

    /** If it is one of the usual rules, that rule's name. */
    @Override
    public String methodName() {
        ListRule rule = replanning.rule();
        return rule == null ? super.methodName() : rule.name();
    }

    @Override
    public int fileFormat() {
        return method() == Method.APPROXIMATE && replanning.looksAhead() ? 2 : model.fileFormat();
    }

    /** The activities that are simulated to advise on a situation. */
    long work(Situation situation) {
        return table.containsKey(key(situation))
                ? 0
                : remembered(recent, situation, this::find).work();
    }

    private Situation key(Situation situation) {
        return method() == Method.EXACT ? ExactSolver.key(model, situation) : situation;
    }

    /** What to expect if the bookings are kept, and shifted right only when that is forced. It is simulated. */
    public Advice unaided(Situation situation) {
        return SchedulePlanner.unaided(model, booked(situation)).advice();
    }

    private Situation booked(Situation situation) {
        return situation.isBooked()
                ? situation
                : situation.with(advise(situation).booked()::get);
    }

    @Override
    public Advice advise(Situation situation) {
        Advice known = table.get(key(situation));
        return known != null ? known : remembered(recent, situation, this::find).advice();
    }

    private <T> T remembered(Map<Situation, T> kept, Situation situation, Function<Situation, T> work) {
        T known = kept.get(situation);
        if (known == null) {
            known = work.apply(situation);
            if (kept.size() > KEPT_NUMBERS / (16 + model.network().size())) {
                kept.clear();
            }
            kept.put(situation, known);
        }
        return known;
    }

    private Found find(Situation situation) {
        if (method() == Method.EXACT) {
            Map<Situation, Advice> afresh = ExactSolver.solve(
                            model,
                            situation,
                            SolveOptions.defaults().withThreads(1).withMemory(AFRESH_BYTES))
                    .table();
            Advice advice = afresh.get(key(situation));
            if (advice != null) {
                return new Found(advice, ExactCourses.ends(model, situation, at -> afresh.get(key(at))), List.of(), 0);
            }
        }
        ListRule rule = replanning.rule();
        if (rule != null) {
            return new Found(rule.plan(model, situation));
        }
        if (!replanning.looksAhead()) {
            return new Found(SchedulePlanner.plan(model, situation, opening().booked()));
        }
        Optional<Endgame.Solved> solved = replanning.endgames() ? endgame.solve(situation) : Optional.empty();
        return solved.map(found -> new Found(found.advice(), null, found.parts(), ENDGAME_WORK))
                .orElseGet(() -> planned(situation));
    }

    private Found planned(Situation situation) {
        LookAhead.Planned planned = LookAhead.plan(model, situation, opening().booked());
        boolean tried = replanning.endgames() && situation.waiting().count() < Endgame.MOST_ACTIVITIES;
        return new Found(planned.advice(), planned.ends(), List.of(), (tried ? ENDGAME_WORK : 0) + planned.simulated());
    }

    /** The periods to the end under advice that the table lacks, or else by simulation. */
    private Distribution ends(Found found, Situation booked) {
        Distribution ends = found.parts().isEmpty() ? found.ends() : ExactCourses.ends(model, found.parts(), endgame);
        return ends != null ? ends : requireNonNull(planned(booked).ends());
    }

    /**
     * The cost to come. The planner costs one fixed plan, while the policy plans anew in every period and so does
     * better. Its cost is therefore scaled by what simulating the policy showed at the opening, as far as that is
     * beyond noise.
     */
    public double expectedCost(Situation situation) {
        Advice advice = advise(situation);
        boolean planned = method() != Method.EXACT
                && !table.containsKey(situation)
                && remembered(recent, situation, this::find).parts().isEmpty();
        return planned ? advice.cost() * costShare() : advice.cost();
    }

    private double costShare() {
        if (whole != null) {
            // What planning anew gains under the whole model says little about other durations.
            return 1;
        }
        if (costShare == 0) {
            double planned = find(booked(model.opening())).advice().cost();
            double plausible = PLAUSIBLE_BIAS * planned;
            double trust = plausible * plausible / (plausible * plausible + standardError * standardError);
            costShare = planned > 0 ? Math.max(0.5, 1 + trust * (value() / planned - 1)) : 1;
        }
        return costShare;
    }

    /** When the project ends under the policy, and if its bookings are only shifted right. */
    public Ending ending(Situation situation) {
        return remembered(endings, situation, this::findEnding);
    }

    private Ending findEnding(Situation situation) {
        Situation booked = booked(situation);
        boolean exact = advise(situation).method() == Method.EXACT;
        Distribution advised;
        if (!table.containsKey(key(situation))) {
            advised = ends(remembered(recent, situation, this::find), booked);
        } else if (exact) {
            advised = ExactCourses.ends(model, situation, at -> table.get(key(at)));
        } else {
            advised = ends(find(replanning.mainWork().isEmpty() ? booked : model.opening()), booked);
        }
        Distribution unaided = exact ? ExactCourses.ends(model, booked, shifting(booked)::advise) : null;
        return Ending.of(
                advised != null ? advised : requireNonNull(planned(booked).ends()),
                unaided != null
                        ? unaided
                        : SchedulePlanner.unaided(model, booked).ends(),
                situation.left());
    }

    private SchedulingRule shifting(Situation booked) {
        return SchedulingRules.shiftRight(
                model,
                IntStream.range(0, model.network().size())
                        .mapToObj(booked::booked)
                        .toList());
    }

    /**
     * What it adds to the expected cost to keep the bookings for this period, and to follow the policy afterwards. NaN
     * if the policy would do otherwise and the difference cannot be worked out exactly.
     */
    public double costOfWaiting(Situation situation) {
        Situation booked = booked(situation);
        Advice best = advise(situation);
        Advice usual = shifting(booked).advise(booked);
        if (best.starts().equals(usual.starts())
                && booked.waiting().allMatch(activity -> isKept(booked, best, activity))) {
            return 0;
        }
        Map<Situation, Double> next =
                best.method() == Method.EXACT ? ExactCourses.after(model, booked, usual) : Map.of();
        if (next.isEmpty() || next.size() > MOST_OUTCOMES) {
            return Double.NaN;
        }
        double slips = booked.waiting()
                .filter(activity -> !usual.starts().get(activity))
                .mapToDouble(activity -> model.moveCost(activity).slip(booked.booked(activity)))
                .sum();
        double later = next.entrySet().stream()
                .filter(outcome -> !outcome.getKey().isOver())
                .mapToDouble(
                        outcome -> outcome.getValue() * advise(outcome.getKey()).cost())
                .sum();
        return Math.max(0, slips + (situation.left() == 0 ? model.terms().late() : 0) + later - best.cost());
    }

    private boolean isKept(Situation booked, Advice advice, int activity) {
        MoveCost move = model.moveCost(activity);
        int kept = move.slipsKept() > 0 ? booked.booked(activity) : Math.max(1, booked.booked(activity));
        return move.isFree() || advice.starts().get(activity) || advice.booked().get(activity) == kept;
    }

    /** The first advice, which holds the baseline. */
    public Advice opening() {
        return whole != null ? whole.opening() : advise(model.opening());
    }

    @Override
    public double value() {
        return opening().cost();
    }

    @Override
    public Size size() {
        return size;
    }

    @Override
    public boolean isSlow() {
        return true;
    }

    @Override
    public Optional<Estimate> estimate() {
        return method() == Method.EXACT ? Optional.empty() : Optional.of(new Estimate(standardError, model.bound()));
    }

    @Override
    public List<Performance> compare(int runs, long seed, Progress progress) {
        Map<String, SchedulingRule> rules = new LinkedHashMap<>(Map.of(Performance.OURS, this));
        rules.putAll(SchedulingRules.all(model));
        ListRule buffered = ListRule.buffered(opening().booked());
        rules.put(buffered.name(), buffered.on(model));
        return Performance.compare(
                rules,
                runs,
                progress,
                (rule, run, tally) ->
                        new SimulatedSchedule(model, seed, run).follow(rule).addTo(tally));
    }

    @Override
    public void write(DataOutput out) throws IOException {
        int layout = replanning.looksAhead() ? REPLANNED : FIRST_RELEASE;
        out.writeByte(method() == Method.EXACT ? SOLVED : layout);
        Binary.writeDoubles(out, standardError, size.states(), size.finishedSets(), size.bytes());
        Replanning.writeTable(out, table);
        if (method() != Method.EXACT && replanning.looksAhead()) {
            replanning.write(out);
        }
    }

    static ReschedulePolicy read(RescheduleModel model, DataInput in) throws IOException {
        int layout = in.readByte();
        Method method = layout == SOLVED ? Method.EXACT : Method.APPROXIMATE;
        double[] figures = Binary.readDoubles(in, 4);
        Map<Situation, Advice> table = Replanning.readTable(model, method, in);
        Replanning replanning = switch (layout) {
            case SOLVED -> Replanning.USUAL;
            case REPLANNED -> Replanning.read(model, in);
            default -> Replanning.FIRST_RELEASE;
        };
        return new ReschedulePolicy(
                model,
                method,
                table,
                new Size(figures[1], figures[2], figures[3], method != Method.EXACT),
                figures[0],
                replanning);
    }
}
