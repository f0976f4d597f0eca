package dev.hasten.benchmarks.baseline;

import static java.util.Objects.requireNonNull;

import dev.hasten.solver.Network;
import dev.hasten.solver.npv.NpvModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Algorithm 1 of Hermans and Leus, "Scheduling Markovian PERT Networks to Maximize the Net Present Value: New Results",
 * written plainly: a hash map for each of two stages, and a sort in each state. A set is one word, so it takes up to 63
 * activities.
 */
public final class HermansLeus {
    private final NpvModel model;
    private final long[] before;
    private final long[] after;
    private final double[] rates;
    private final double[] flows;

    private record Option(double rate, double worth) {}

    private HermansLeus(NpvModel model) {
        this.model = model;
        Network network = model.network();
        before = IntStream.range(0, network.size())
                .mapToLong(activity -> mask(network.predecessors(activity)))
                .toArray();
        after = IntStream.range(0, network.size())
                .mapToLong(activity -> mask(network.successors(activity)))
                .toArray();
        rates = IntStream.range(0, network.size()).mapToDouble(model::rate).toArray();
        flows = IntStream.range(0, network.size())
                .mapToDouble(activity -> model.cashRate(activity) / model.rate(activity))
                .toArray();
    }

    private static long mask(int[] activities) {
        return Arrays.stream(activities).mapToLong(activity -> 1L << activity).sum();
    }

    /** The greatest expected net present value. */
    public static double solve(NpvModel model) {
        HermansLeus solver = new HermansLeus(model);
        Map<Long, Double> stage =
                Map.of((1L << model.network().size()) - 1, model.terms().payoff());
        for (int finished = model.network().size(); finished > 0; finished--) {
            stage = solver.earlier(stage);
        }
        return requireNonNull(stage.get(0L));
    }

    private Map<Long, Double> earlier(Map<Long, Double> later) {
        Map<Long, Double> stage = new HashMap<>();
        for (long past : later.keySet()) {
            for (int activity = 0; activity < after.length; activity++) {
                if ((past & (1L << activity)) != 0 && (past & after[activity]) == 0) {
                    stage.computeIfAbsent(past ^ (1L << activity), state -> value(state, later));
                }
            }
        }
        return stage;
    }

    private double value(long past, Map<Long, Double> later) {
        List<Option> options = new ArrayList<>();
        for (int activity = 0; activity < before.length; activity++) {
            if ((past & (1L << activity)) == 0 && (past & before[activity]) == before[activity]) {
                options.add(new Option(
                        rates[activity], requireNonNull(later.get(past | (1L << activity))) + flows[activity]));
            }
        }
        options.sort(Comparator.comparingDouble(Option::worth).reversed());
        double sum = 0;
        double rate = model.terms().discount();
        if (options.get(0).worth() <= 0 && !model.terms().abandon()) {
            return options.stream()
                    .mapToDouble(option ->
                            option.rate() * option.worth() / (model.terms().discount() + option.rate()))
                    .max()
                    .orElseThrow();
        }
        for (Option option : options) {
            if (option.worth() >= sum / rate) {
                sum += option.rate() * option.worth();
                rate += option.rate();
            }
        }
        return sum / rate;
    }
}
