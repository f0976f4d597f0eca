package dev.hasten.solver.expedite.internal.approximate;

import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.expedite.ExpeditePolicy;
import dev.hasten.solver.expedite.internal.ExactSolver;
import dev.hasten.solver.expedite.internal.TablePolicy;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The exact policy of a {@link Part}, asked in the states and plans of the whole model. */
final class PartTable {
    final Part part;

    private final Supplier<TablePolicy> solver;
    private volatile @Nullable TablePolicy table;

    private PartTable(Part part, Supplier<TablePolicy> solver) {
        this.part = part;
        this.solver = solver;
    }

    /** Fills the table, unless that takes more than so many sums, or more than the options allow. */
    static Optional<PartTable> solve(Part part, SolveOptions options, double mostSums) {
        return ExactSolver.tableIfQuick(part.model, options, mostSums).map(table -> new PartTable(part, () -> table));
    }

    /** The table of a stored policy, which is known to fit. It is filled when it is first needed. */
    static PartTable known(Part part) {
        SolveOptions unlimited = SolveOptions.defaults().withMemory(Long.MAX_VALUE);
        return new PartTable(
                part,
                () -> ExactSolver.tableIfQuick(part.model, unlimited, Double.POSITIVE_INFINITY)
                        .orElseThrow());
    }

    TablePolicy table() {
        TablePolicy filled = table;
        return filled != null ? filled : fill();
    }

    private synchronized TablePolicy fill() {
        TablePolicy filled = table;
        filled = filled != null ? filled : solver.get();
        table = filled;
        return filled;
    }

    /** Whether all that is left of a state is in the part. */
    boolean covers(int[] state, int[] open, int count) {
        for (int i = 0; i < count; i++) {
            if (!part.has(open[i])) {
                return false;
            }
        }
        return part.holdsRest(state);
    }

    /** The best plan for the part, which has work left. */
    int[] plan(int[] state, int periodsLeft) {
        return part.wholePlan(table().plan(part.state(state), periodsLeft));
    }

    double cost(int[] state, int periodsLeft) {
        return table().cost(part.state(state), periodsLeft);
    }

    List<ExpeditePolicy.Choice> choices(int[] state, int periodsLeft, ExpeditePolicy.Allowed allowed, int limit) {
        ExpeditePolicy.Allowed own = (place, option) -> allowed.test(part.numbers[place], option);
        return table().choices(part.state(state), periodsLeft, own, limit).stream()
                .map(choice -> new ExpeditePolicy.Choice(part.wholePlan(choice.plan()), choice.expectedCost()))
                .toList();
    }
}
