package dev.hasten.solver.risk.internal;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPVariable;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.risk.Prospect;
import dev.hasten.solver.risk.RiskModel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the shape whose tardiness most exceeds the prices of its choices. It is a mixed-integer program: the
 * flow of {@link PathFlow}, with a binary variable for each choice.
 */
public final class PricingProgram implements AutoCloseable {
    private final MPSolver solver = Programs.open("SCIP");
    private final MPVariable[] chosen;

    /** The best shape, if one was found, and a proven bound on any shape's tardiness less its prices. */
    public record Priced(List<BitSet> shapes, double bound) {}

    public PricingProgram(Prospect prospect, PathFlow flow) {
        RiskModel model = prospect.model();
        chosen = prospect.chances().stream()
                .map(chance -> solver.makeIntVar(chance < 1 ? 0 : 1, chance > 0 ? 1 : 0, ""))
                .toArray(MPVariable[]::new);
        for (int branch = 0; branch < model.branches().size(); branch++) {
            MPConstraint one = solver.makeConstraint(1, 1);
            Arrays.stream(chosen, model.firstPlan(branch), model.firstPlan(branch + 1))
                    .forEach(plan -> one.setCoefficient(plan, 1));
        }
        // Flow is kept at every node, except that up to one unit may leave the source and reach the sink.
        MPConstraint[] nodes = IntStream.range(0, flow.source + 2)
                .mapToObj(node -> solver.makeConstraint(node == flow.source ? -1 : 0, node > flow.source ? 1 : 0))
                .toArray(MPConstraint[]::new);
        for (int arc = 0; arc < flow.tails.length; arc++) {
            Distribution gains = flow.activities[arc] < 0
                    ? Distribution.of(0)
                    : prospect.durations().get(flow.activities[arc]);
            for (int piece = 0; piece < gains.size(); piece++) {
                MPVariable amount = solver.makeNumVar(0, gains.chance(piece), "");
                solver.objective()
                        .setCoefficient(
                                amount, gains.value(piece) - (flow.tails[arc] == flow.source ? prospect.due() : 0));
                nodes[flow.tails[arc]].setCoefficient(amount, -1);
                nodes[flow.heads[arc]].setCoefficient(amount, 1);
                if (flow.choices[arc] >= 0) {
                    MPConstraint allowed = solver.makeConstraint(Double.NEGATIVE_INFINITY, 0);
                    allowed.setCoefficient(amount, 1);
                    allowed.setCoefficient(chosen[flow.choices[arc]], -gains.chance(piece));
                }
            }
        }
        solver.objective().setMaximization();
        solver.setSolverSpecificParametersAsString("numerics/feastol = 1e-9\nnumerics/dualfeastol = 1e-9");
    }

    /** Solves for some prices, for at most so many seconds. */
    public Priced solve(double[] prices, double seconds) {
        IntStream.range(0, prices.length)
                .forEach(choice -> solver.objective().setCoefficient(chosen[choice], -prices[choice]));
        MPSolverParameters parameters = new MPSolverParameters();
        parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        parameters.setIntegerParam(
                MPSolverParameters.IntegerParam.INCREMENTALITY,
                MPSolverParameters.IncrementalityValues.INCREMENTALITY_OFF.swigValue());
        solver.setTimeLimit((long) Math.max(1, Math.min(1e12, 1000 * seconds)));
        MPSolver.ResultStatus status = solver.solve(parameters);
        if (status != MPSolver.ResultStatus.OPTIMAL && status != MPSolver.ResultStatus.FEASIBLE) {
            return new Priced(List.of(), Double.POSITIVE_INFINITY);
        }
        double bound = solver.objective().bestBound();
        BitSet shape = new BitSet();
        IntStream.range(0, chosen.length).forEach(choice -> shape.set(choice, chosen[choice].solutionValue() > 0.5));
        return new Priced(List.of(shape), bound);
    }

    @Override
    public void close() {
        solver.delete();
    }
}
