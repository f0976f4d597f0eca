package dev.hasten.solver.expedite.internal;

import dev.hasten.solver.Progress;
import dev.hasten.solver.expedite.ExpediteModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Every state of a small model, with every plan that it can take and where that leads. Prices and the budget are no
 * part of it, so all orders that differ only in those share one.
 */
public final class StateGraph {
    private static final int MOST_STATES = 600;
    private static final int MOST_OUTCOMES = 40_000;

    final Cells cells;

    /** The distinct plans. */
    public final List<int[]> plans = new ArrayList<>();

    /** By state: its positions, and the plans that let something move there. */
    public final int[][] positions;

    public final Step[][] steps;

    /** A plan in a state, with the states that it leads to and their chances. Those include standing still. */
    public static final class Step {
        public final int plan;
        public final int[] next;
        public final double[] chances;
        final double stay;

        Step(int plan, int state, Frontier outcomes) {
            this.plan = plan;
            next = Arrays.copyOf(outcomes.states, outcomes.size);
            chances = Arrays.copyOf(outcomes.chances, outcomes.size);
            stay = IntStream.range(0, next.length)
                    .filter(i -> next[i] == state)
                    .mapToDouble(i -> chances[i])
                    .sum();
        }

        public double expected(double[] later) {
            double sum = 0;
            for (int i = 0; i < next.length; i++) {
                sum += chances[i] * later[next[i]];
            }
            return sum;
        }
    }

    private StateGraph(Cells cells) {
        this.cells = cells;
        positions = new int[cells.states() - 1][];
        steps = new Step[cells.states() - 1][];
    }

    /** The graph of a model, unless that is large. */
    public static Optional<StateGraph> of(ExpediteModel model) {
        return of(model, MOST_STATES, MOST_OUTCOMES);
    }

    /** The same within other limits. */
    public static Optional<StateGraph> of(ExpediteModel model, int mostStates, int mostOutcomes) {
        try {
            StateGraph graph = new StateGraph(new Cells(model, mostStates, mostStates, Progress.NONE));
            graph.fill(model, Axis.of(model), mostOutcomes);
            return Optional.of(graph);
        } catch (Cells.TooLarge e) {
            return Optional.empty();
        }
    }

    private void fill(ExpediteModel model, Axis[] axes, int mostOutcomes) {
        ForwardPass pass = new ForwardPass(cells, axes);
        int outcomes = 0;
        for (int cell = 0; cell < cells.count() - 1; cell++) {
            int[] open = cells.open(cell);
            double codes = Arrays.stream(open)
                    .mapToDouble(activity -> axes[activity].costs.length)
                    .reduce(1, (one, other) -> one * other);
            int first = plans.size();
            for (int code = 0; code < Math.min(codes, mostOutcomes); code++) {
                plans.add(Menu.decode(code, open, model));
            }
            for (int state = cells.firstState(cell); state < cells.firstState(cell + 1); state++) {
                positions[state] = cells.positions(state, cell);
                List<Step> own = new ArrayList<>();
                for (int plan = first; plan < plans.size(); plan++) {
                    if (isPossible(axes, open, positions[state], plans.get(plan))) {
                        own.add(new Step(plan, state, pass.step(state, cell, plan - first)));
                        outcomes += own.get(own.size() - 1).next.length;
                    }
                    if (outcomes > mostOutcomes || codes > mostOutcomes) {
                        throw new Cells.TooLarge();
                    }
                }
                steps[state] = own.toArray(Step[]::new);
            }
        }
    }

    private static boolean isPossible(Axis[] axes, int[] open, int[] state, int[] plan) {
        double stay = 1;
        for (int activity : open) {
            stay *= axes[activity].stay[state[activity]][plan[activity]];
        }
        return stay < 1;
    }

    /** The number of a state. Steps only lead to the same or to higher numbers. */
    public int indexOf(int[] state) {
        return cells.indexOf(cells.cellOf(state), state);
    }
}
