package dev.hasten.solver.ssp;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.solver.Distribution;
import dev.hasten.solver.EndRange;
import dev.hasten.solver.Ending;
import dev.hasten.solver.Method;
import dev.hasten.solver.Performance;
import dev.hasten.solver.Progress;
import dev.hasten.solver.SolvedPolicy;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The least expected cost from every state, and an action that attains it. One backward pass finds them, in time linear
 * in the transitions: an action that stays put with chance p is taken 1 / (1 − p) times on average.
 */
public final class SspPolicy extends SolvedPolicy<SspModel> {
    private static final int MOST_PERIODS = 100_000;

    private final double[] costs;
    private final double[] usualCosts;
    private final int[] best;

    SspPolicy(SspModel model) {
        super(model, Method.EXACT);
        costs = new double[model.network().size()];
        usualCosts = new double[costs.length];
        best = new int[costs.length];
        for (int i = costs.length - 1; i >= 0; i--) {
            int state = model.network().order()[i];
            if (state != model.goal()) {
                best[state] = least(state, action -> costUntilLeft(state, action, costs));
                costs[state] = costUntilLeft(state, model.actions(state).get(best[state]), costs);
                usualCosts[state] = costUntilLeft(state, model.actions(state).get(usualAction(state)), usualCosts);
            }
        }
    }

    /** Of the actions that can leave a state, the one with the least of some figure. The first wins a tie. */
    private int least(int state, ToDoubleFunction<SspModel.Action> figure) {
        List<SspModel.Action> actions = model.actions(state);
        return IntStream.range(0, actions.size())
                .filter(action -> actions.get(action).leaves(model.network().id(state)))
                .boxed()
                .min(Comparator.comparingDouble(action -> figure.applyAsDouble(actions.get(action))))
                .orElseThrow();
    }

    /** A state's first action that can lead on. */
    private int usualAction(int state) {
        return least(state, action -> 0);
    }

    /** The cost of taking an action until the state is left, and of what follows. */
    private double costUntilLeft(int state, SspModel.Action action, double[] later) {
        double sum = 0;
        double leaving = 0;
        for (Map.Entry<String, Double> move : action.to().entrySet()) {
            int next = model.network().indexOf(move.getKey());
            sum += move.getValue() * (action.cost() + (next == state ? 0 : later[next]));
            leaving += next == state ? 0 : move.getValue();
        }
        return sum / leaving;
    }

    @Override
    public double value() {
        return costs[model.start()];
    }

    /** The least expected cost from a state. */
    public double cost(int state) {
        return costs[state];
    }

    /** The expected cost of always taking the first action that can lead on. */
    public double usualCost(int state) {
        return usualCosts[state];
    }

    /** The number of the best action in a state other than the goal. */
    public int action(int state) {
        return best[state];
    }

    /** What taking an action once, and then the best ones, adds to the expected cost. */
    public double extraCost(int state, SspModel.Action action) {
        double sum = 0;
        double weights = 0;
        for (Map.Entry<String, Double> move : action.to().entrySet()) {
            sum += move.getValue() * costs[model.network().indexOf(move.getKey())];
            weights += move.getValue();
        }
        return Math.max(0, action.cost() + sum / weights - costs[state]);
    }

    @Override
    public List<Performance> compare(int runs, long seed, Progress progress) {
        Map<String, IntUnaryOperator> rules = new LinkedHashMap<>(Map.of(Performance.OURS, this::action));
        rules.put("usual", this::usualAction);
        rules.put("cheapest", state -> least(state, SspModel.Action::cost));
        return Performance.compare(rules, runs, progress, (rule, run, tally) -> {
            SimulatedProcess process = new SimulatedProcess(model, seed, run);
            while (process.state() != model.goal()) {
                process.take(model.actions(process.state()).get(rule.applyAsInt(process.state())));
            }
            process.addTo(tally);
        });
    }

    @Override
    public void write(DataOutput out) throws IOException {
        out.writeDouble(value());
    }

    /** When a process in a state reaches the goal, under the policy and under the usual actions. */
    public Ending ending(int state, int periodsLeft) {
        return Ending.of(
                periodsToGoal(state, this::action, periodsLeft),
                periodsToGoal(state, this::usualAction, periodsLeft),
                periodsLeft);
    }

    /** What taking the usual action once adds to the expected cost. */
    public double costOfWaiting(int state) {
        int usual = usualAction(state);
        return usual == best[state] ? 0 : extraCost(state, model.actions(state).get(usual));
    }

    /**
     * The distribution of the periods until the goal. It is exact up to its 90% point, and at least up to the
     * horizon. The chance of taking longer is put on the next period after that.
     */
    private Distribution periodsToGoal(int from, IntUnaryOperator rule, int horizon) {
        DoubleStream.Builder ending = DoubleStream.builder().add(0);
        Map<Integer, Double> chances = Map.of(from, 1.0);
        double unfinished = 1;
        for (int period = 0; period < MOST_PERIODS; period++) {
            double negligible = period < horizon ? EndRange.ROUNDING : 0.1;
            if (unfinished <= negligible) {
                break;
            }
            Map<Integer, Double> next = new TreeMap<>();
            chances.forEach((state, chance) -> {
                Map<String, Double> moves =
                        model.actions(state).get(rule.applyAsInt(state)).to();
                double total =
                        moves.values().stream().mapToDouble(weight -> weight).sum();
                moves.forEach(
                        (to, weight) -> next.merge(model.network().indexOf(to), chance * weight / total, Double::sum));
            });
            ending.add(requireNonNullElse(next.remove(model.goal()), 0.0));
            unfinished = next.values().stream().mapToDouble(chance -> chance).sum();
            chances = next;
        }
        return Distribution.ofWholes(ending.add(unfinished).build().toArray());
    }
}
