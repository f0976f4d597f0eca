package dev.hasten.solver.risk.internal;

import dev.hasten.solver.Method;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.internal.WorkerThreads;
import dev.hasten.solver.risk.LateChain;
import dev.hasten.solver.risk.Prospect;
import dev.hasten.solver.risk.RiskModel;
import dev.hasten.solver.risk.WorstCase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the worst joint distribution of shapes, by column generation (Chen, section 3.2). If there are few
 * shapes, all are listed. Otherwise each round looks for better shapes near those in use, by changing one choice
 * at a time. Only when that finds none does a mixed-integer program search them all, which also proves the upper
 * bound.
 */
public final class ShapeMaster {
    private static final int LISTED_SHAPES = 1024;
    private static final int CLIMBS = 24;
    private static final int KEPT_FLOWS = 20_000;

    /** In place of a round's number: climb from every shape in use. */
    private static final int FROM_ALL = -1;

    private final Prospect prospect;
    private final RiskModel model;
    private final PathFlow flow;
    private final Map<BitSet, PathFlow.Result> flows = new ConcurrentHashMap<>();

    private ShapeMaster(Prospect prospect) {
        this.prospect = prospect;
        model = prospect.model();
        flow = new PathFlow(prospect);
    }

    /** A worst case, with the chance that it gives each shape. */
    public record Solution(WorstCase worst, Map<BitSet, Double> shapes) {}

    /** Works until the bounds meet, or the options' time is up. */
    public static WorstCase solve(Prospect prospect, SolveOptions options) {
        return solution(prospect, options).worst();
    }

    /** Like {@link #solve}, with the chance of each shape. {@link Method#APPROXIMATE} does no rounds of search. */
    public static Solution solution(Prospect prospect, SolveOptions options) {
        ShapeMaster master = new ShapeMaster(prospect);
        if (prospect.shapes() > 1) {
            return master.generate(options);
        }
        BitSet only = prospect.shape(choice -> 0.5);
        return new Solution(master.alone(master.flow.of(only), true), Map.of(only, 1.0));
    }

    /** The ways in which the worst case of a mix of shapes ends late, those that add most to its tardiness first. */
    public static List<LateChain> lateChains(Prospect prospect, Map<BitSet, Double> shapes) {
        PathFlow flow = new PathFlow(prospect);
        FlowChains chains = new FlowChains(prospect, flow);
        shapes.forEach((shape, share) -> chains.add(flow.of(shape), share));
        return chains.ranked();
    }

    /** The upper bound alone, which takes one flow. */
    public static WorstCase above(Prospect prospect) {
        ShapeMaster master = new ShapeMaster(prospect);
        return master.alone(master.flow.mixed(), false);
    }

    private WorstCase alone(PathFlow.Result result, boolean exact) {
        return worstCase(
                exact ? result.value() : 0,
                result.value(),
                List.of(Map.entry(result, 1.0)),
                new double[prospect.chances().size()]);
    }

    private Solution generate(SolveOptions options) {
        try (MasterProgram master = new MasterProgram(prospect)) {
            boolean listed = prospect.shapes() <= LISTED_SHAPES && addAll(master, options);
            if (!listed) {
                MasterProgram.first(prospect)
                        .forEach(shape -> master.add(shape, flowOf(shape).value()));
            }
            MasterProgram.Mix mix = master.solve();
            double upper = listed ? mix.value() : flow.mixed().value();
            for (int round = 0;
                    options.method() != Method.APPROXIMATE
                            && !options.isTimeUp()
                            && !result(mix, upper).isExact();
                    round++) {
                options.progress().report("Closing the bounds", (long) (1000 * mix.value() / upper), 1000);
                boolean added = add(master, mix, climbs(mix, round, options))
                        || add(master, mix, climbs(mix, FROM_ALL, options));
                if (!added) {
                    PricingProgram.Priced best = bestOfAll(mix, options);
                    upper = Math.min(upper, mix.value() + Math.max(0, best.bound() - mix.base()));
                    double[] prices = mix.prices();
                    added = add(
                            master,
                            mix,
                            best.shapes().stream()
                                    .map(shape -> climb(shape, prices, options))
                                    .toList());
                }
                if (!added) {
                    break;
                }
                mix = master.solve();
            }
            return new Solution(result(mix, upper), mix.shares());
        }
    }

    private PricingProgram.Priced bestOfAll(MasterProgram.Mix mix, SolveOptions options) {
        try (PricingProgram pricing = new PricingProgram(prospect, flow)) {
            return pricing.solve(mix.prices(), options.secondsLeft().getAsDouble());
        }
    }

    /** Adds every shape, and says whether there was time for that. */
    private boolean addAll(MasterProgram master, SolveOptions options) {
        List<BitSet> shapes = List.copyOf(all());
        for (int done = 0; done < shapes.size(); done++) {
            if (options.isTimeUp()) {
                return false;
            }
            options.progress().report("Listing the shapes", done, shapes.size());
            master.add(shapes.get(done), flowOf(shapes.get(done)).value());
        }
        return true;
    }

    /** Adds those of some shapes that would make a mix worse, and says whether any of them was new. */
    private boolean add(MasterProgram master, MasterProgram.Mix mix, List<BitSet> shapes) {
        boolean added = false;
        for (BitSet shape : shapes) {
            if (profit(shape, mix.prices()) > mix.base() + 1e-8 * mix.value()) {
                added |= master.add(shape, flowOf(shape).value());
            }
        }
        return added;
    }

    /** Climbs from a sample of the shapes in use, which differs from round to round. */
    private List<BitSet> climbs(MasterProgram.Mix mix, int round, SolveOptions options) {
        List<BitSet> used = new ArrayList<>(mix.shares().keySet());
        Collections.shuffle(used, new Random(round));
        if (flows.size() > KEPT_FLOWS) {
            flows.keySet().retainAll(mix.shares().keySet());
        }
        return WorkerThreads.map(
                used.subList(0, round == FROM_ALL ? used.size() : Math.min(CLIMBS, used.size())),
                "",
                options.withProgress(Progress.NONE),
                shape -> climb(shape, mix.prices(), options));
    }

    /** Changes one choice of a shape at a time, for as long as some change raises its profit. */
    private BitSet climb(BitSet start, double[] prices, SolveOptions options) {
        BitSet shape = start;
        for (int choice = 0, tried = 0;
                tried < prices.length && !options.isTimeUp();
                choice = (choice + 1) % prices.length, tried++) {
            BitSet other = changed(shape, choice, prices[choice]);
            if (other != null && profit(other, prices) > profit(shape, prices) + 1e-10) {
                shape = other;
                tried = 0;
            }
        }
        return shape;
    }

    /**
     * A shape with one choice changed; null if that change is impossible or cannot pay. A link can only pay if the
     * longest path through it gains more than its price.
     */
    private @Nullable BitSet changed(BitSet shape, int choice, double price) {
        double chance = prospect.chances().get(choice);
        if (chance == 0
                || chance == 1
                || (shape.get(choice) && (choice >= model.doubts().size() || price == 0))) {
            return null;
        }
        BitSet other = (BitSet) shape.clone();
        if (choice < model.doubts().size() && !shape.get(choice)) {
            double[] reach = flowOf(shape).reach();
            RiskModel.Doubt doubt = model.doubts().get(choice);
            if (!(reach[2 * doubt.from() + 1] > reach[2 * doubt.to()] + price)) {
                return null;
            }
        }
        IntStream.range(0, model.branches().size())
                .filter(branch -> model.firstPlan(branch) <= choice && choice < model.firstPlan(branch + 1))
                .forEach(branch -> other.clear(model.firstPlan(branch), model.firstPlan(branch + 1)));
        other.flip(choice);
        return other;
    }

    /** A shape's tardiness, less the prices of its choices. */
    private double profit(BitSet shape, double[] prices) {
        return flowOf(shape).value()
                - shape.stream().mapToDouble(choice -> prices[choice]).sum();
    }

    private PathFlow.Result flowOf(BitSet shape) {
        return flows.computeIfAbsent(shape, flow::of);
    }

    /** Every shape that can come about. */
    private Set<BitSet> all() {
        Set<BitSet> shapes = new LinkedHashSet<>(List.of(prospect.shape(choice -> 0)));
        for (int choice = 0; choice < prospect.chances().size(); choice++) {
            for (BitSet shape : List.copyOf(shapes)) {
                Optional.ofNullable(changed(shape, choice, 1)).ifPresent(shapes::add);
            }
        }
        return shapes;
    }

    private WorstCase result(MasterProgram.Mix mix, double upper) {
        return worstCase(
                Math.max(0, mix.value()),
                Math.max(upper, Math.max(0, mix.value())),
                mix.shares().entrySet().stream()
                        .map(share -> Map.entry(flowOf(share.getKey()), share.getValue()))
                        .toList(),
                mix.prices());
    }

    private WorstCase worstCase(
            double lower, double upper, List<Map.Entry<PathFlow.Result, Double>> parts, double[] prices) {
        Double[] criticalities = new Double[model.network().size()];
        IntStream.range(0, flow.activities.length)
                .filter(arc -> flow.activities[arc] >= 0)
                .forEach(arc ->
                        criticalities[flow.activities[arc]] = Math.max(0, mean(parts, part -> part.arcs()[arc])));
        double lateChance = Math.min(1, mean(parts, PathFlow.Result::total));
        return new WorstCase(
                lower,
                upper,
                lateChance,
                List.of(criticalities),
                Arrays.stream(prices).boxed().toList());
    }

    /** The mean of some figure over flows, each with its chance. */
    private static double mean(
            List<Map.Entry<PathFlow.Result, Double>> parts, ToDoubleFunction<PathFlow.Result> figure) {
        return parts.stream()
                .mapToDouble(part -> part.getValue() * figure.applyAsDouble(part.getKey()))
                .sum();
    }
}
