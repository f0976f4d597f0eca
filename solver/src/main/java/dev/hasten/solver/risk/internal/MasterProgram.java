package dev.hasten.solver.risk.internal;

import static java.util.Objects.requireNonNull;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import dev.hasten.solver.risk.Prospect;
import dev.hasten.solver.risk.RiskModel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The linear program that mixes the shapes so far, so that each choice has its chance and the tardiness is greatest.
 */
public final class MasterProgram implements AutoCloseable {
    private final MPSolver solver = Programs.open("GLOP");
    private final MPConstraint whole = solver.makeConstraint(1, 1);
    private final MPConstraint[] marginals;
    private final Map<BitSet, MPVariable> columns = new LinkedHashMap<>();

    /**
     * A solution.
     *
     * @param shares of the shapes that it uses
     * @param prices of the choices. A shape would improve it if its tardiness less its prices is above {@code base}.
     */
    @SuppressWarnings("ArrayRecordComponent") // Solutions are never compared.
    public record Mix(double value, Map<BitSet, Double> shares, double[] prices, double base) {}

    /**
     * A program with no shapes yet. A further link never lowers the tardiness, so a link's chance need only be an
     * upper limit. That keeps the link's price from falling below zero.
     */
    public MasterProgram(Prospect prospect) {
        marginals = IntStream.range(0, prospect.chances().size())
                .mapToObj(choice -> solver.makeConstraint(
                        choice < prospect.model().doubts().size()
                                ? Double.NEGATIVE_INFINITY
                                : prospect.chances().get(choice),
                        prospect.chances().get(choice)))
                .toArray(MPConstraint[]::new);
        solver.objective().setMaximization();
        // Without presolving, each solve starts from the last one's basis.
        solver.setSolverSpecificParametersAsString(
                "use_preprocessing: false dual_feasibility_tolerance: 1e-10 primal_feasibility_tolerance: 1e-10");
    }

    /** Shapes that can give every choice its chance: those in which all uncertainties move together. */
    public static List<BitSet> first(Prospect prospect) {
        NavigableSet<Double> steps = new TreeSet<>(List.of(0.0, 1.0));
        RiskModel model = prospect.model();
        steps.addAll(prospect.chances().subList(0, model.doubts().size()));
        for (int branch = 0; branch < model.branches().size(); branch++) {
            double sum = 0;
            for (int plan = model.firstPlan(branch); plan < model.firstPlan(branch + 1); plan++) {
                sum += prospect.chances().get(plan);
                steps.add(Math.min(1, sum));
            }
        }
        return steps.headSet(1.0).stream()
                .filter(step -> requireNonNull(steps.higher(step)) - step > 1e-13)
                .map(step -> prospect.shape(choice -> (step + requireNonNull(steps.higher(step))) / 2))
                .toList();
    }

    /** Adds a shape, and says whether it was new. */
    public boolean add(BitSet shape, double tardiness) {
        if (columns.containsKey(shape)) {
            return false;
        }
        MPVariable share = solver.makeNumVar(0, Double.POSITIVE_INFINITY, "");
        solver.objective().setCoefficient(share, tardiness);
        whole.setCoefficient(share, 1);
        shape.stream().forEach(choice -> marginals[choice].setCoefficient(share, 1));
        columns.put(shape, share);
        return true;
    }

    /** The worst mix of the shapes that have been added. */
    public Mix solve() {
        MPSolver.ResultStatus status = solver.solve();
        if (status != MPSolver.ResultStatus.OPTIMAL) {
            throw new IllegalStateException("The linear program over the shapes ended " + status + ".");
        }
        Map<BitSet, Double> shares = new LinkedHashMap<>();
        columns.forEach((shape, share) -> shares.put(shape, share.solutionValue()));
        shares.values().removeIf(share -> share <= 0);
        return new Mix(
                solver.objective().value(),
                shares,
                Arrays.stream(marginals).mapToDouble(MPConstraint::dualValue).toArray(),
                whole.dualValue());
    }

    @Override
    public void close() {
        solver.delete();
    }
}
