package dev.hasten.solver.risk;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.Estimate;
import dev.hasten.solver.Method;
import dev.hasten.solver.Network;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Policy;
import dev.hasten.solver.Progress;
import dev.hasten.solver.internal.Binary;
import dev.hasten.solver.risk.internal.ShapeMaster;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The worst case of a {@link RiskModel}. Such a model has no actions to choose, so the value only measures its
 * risk.
 */
public record RiskPolicy(RiskModel model, WorstCase worst) implements Policy {
    private static final int HALVINGS = 24;

    /**
     * A doubtful link or a branch.
     *
     * @param gain the least by which the worst tardiness falls if the link is ruled out, or the branch's best plan is
     * ensured
     */
    public record Matter(String what, double gain) {}

    @Override
    public Method method() {
        return worst.isExact() ? Method.EXACT : Method.APPROXIMATE;
    }

    /** If the bounds have not met, this is the lower: a tardiness that can really be reached. */
    @Override
    public double value() {
        return worst.lower();
    }

    @Override
    public Optional<Estimate> estimate() {
        return worst.isExact() ? Optional.empty() : Optional.of(new Estimate(0, worst.upper()));
    }

    @Override
    public boolean isSlow() {
        return true;
    }

    /** The simulation to set beside the worst case. */
    public Independence independence() {
        return Independence.of(
                model.prospect(),
                Math.max(200, Math.min(20_000, 3_000_000 / model.network().size())));
    }

    /** The worst case itself: the ways in which it ends late, those that add most to its tardiness first. */
    public List<LateChain> lateChains() {
        return ShapeMaster.lateChains(model.prospect(), model.shapesOf(worst));
    }

    /** The doubtful links and branches, those that matter most first. */
    public List<Matter> matters() {
        Network network = model.network();
        List<Double> chances = model.prospect().chances();
        List<Matter> matters = new ArrayList<>();
        for (RiskModel.Doubt doubt : model.doubts()) {
            matters.add(new Matter(
                    network.id(doubt.to()) + " after " + network.id(doubt.from()),
                    doubt.chance() * worst.prices().get(matters.size())));
        }
        for (int branch = 0; branch < model.branches().size(); branch++) {
            List<Integer> plans = IntStream.range(model.firstPlan(branch), model.firstPlan(branch + 1))
                    .boxed()
                    .filter(plan -> chances.get(plan) > 0)
                    .toList();
            double best = plans.stream().mapToDouble(worst.prices()::get).min().orElseThrow();
            matters.add(new Matter(
                    "the branch after "
                            + network.id(model.branches().get(branch).after()),
                    plans.stream()
                            .mapToDouble(
                                    plan -> chances.get(plan) * (worst.prices().get(plan) - best))
                            .sum()));
        }
        matters.sort(Comparator.comparingDouble(matter -> -matter.gain()));
        return matters;
    }

    /**
     * The earliest due date whose worst expected tardiness is no more than is tolerated. With many shapes it errs on
     * the late side.
     */
    public double promise(double tolerated) {
        Prospect prospect = model.prospect();
        double early = 0;
        double late =
                prospect.durations().stream().mapToDouble(Distribution::max).sum();
        for (int step = 0; step < HALVINGS; step++) {
            double middle = (early + late) / 2;
            if (prospect.dueIn(middle).quickly().upper() <= tolerated + 1e-9) {
                late = middle;
            } else {
                early = middle;
            }
        }
        return late;
    }

    /** With no rules to compare, this is the independent simulation alone. */
    @Override
    public List<Performance> compare(int runs, long seed, Progress progress) {
        return Performance.compare(
                Map.of(Performance.OURS, model.prospect()),
                runs,
                progress,
                (prospect, run, tally) -> new SimulatedDelays(prospect, seed, run).addTo(tally));
    }

    @Override
    public void write(DataOutput out) throws IOException {
        Binary.writeDoubles(out, worst.lower(), worst.upper(), worst.lateChance());
        for (List<Double> numbers : List.of(worst.criticalities(), worst.prices())) {
            Binary.writeList(out, numbers, (number, to) -> to.writeDouble(number));
        }
    }
}
