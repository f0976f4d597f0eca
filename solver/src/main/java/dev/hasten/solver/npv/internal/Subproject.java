package dev.hasten.solver.npv.internal;

import dev.hasten.solver.Network;
import dev.hasten.solver.SolveOptions;
import dev.hasten.solver.Timing;
import dev.hasten.solver.npv.NpvModel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some of a project's activities as a project of their own. They keep the order that the whole network gives them. The
 * others take no time, and their costs come off the payoff.
 */
final class Subproject {
    private Subproject() {}

    /** The model of some activities, numbered in the order that they have in the whole. */
    static NpvModel of(NpvModel model, BitSet members, NpvModel.Terms terms) {
        Network network = model.network();
        int[][] nearest = new int[network.size()][];
        for (int activity : network.order()) {
            nearest[activity] = Arrays.stream(network.predecessors(activity))
                    .flatMap(before -> members.get(before) ? IntStream.of(before) : Arrays.stream(nearest[before]))
                    .distinct()
                    .toArray();
        }
        List<NpvModel.Activity> tasks = members.stream()
                .mapToObj(activity -> {
                    NpvModel.Activity task = model.activity(activity);
                    List<String> after = Arrays.stream(nearest[activity])
                            .mapToObj(network::id)
                            .toList();
                    return new NpvModel.Activity(
                            task.id(), "", after, task.mean(), task.cash(), task.cashRate(), false);
                })
                .toList();
        return new NpvModel(model.name(), Timing.of(model.timing().period()), terms, tasks);
    }

    /** The number of sets of finished activities that some activities have among themselves. */
    static double states(NpvModel model, BitSet members) {
        return of(model, members, model.terms()).size().states();
    }

    /**
     * By activity, its cost with interest up to the end of the longest chain after it. The project cannot end sooner
     * than that chain, so the activity takes at least this much off the payoff.
     */
    static double[] carriedCosts(NpvModel model) {
        double[] growth =
                model.network().tails(activity -> StrictMath.log1p(model.terms().discount() / model.rate(activity)));
        return IntStream.range(0, growth.length)
                .mapToDouble(activity -> model.cost(activity) * StrictMath.exp(Math.min(600, growth[activity])))
                .toArray();
    }

    /** The payoff less the carried costs of the activities that are not members; never below zero. */
    static double payoff(NpvModel model, BitSet members, double[] carried) {
        double others = IntStream.range(0, carried.length)
                .filter(activity -> !members.get(activity))
                .mapToDouble(activity -> carried[activity])
                .sum();
        return Math.max(0, model.terms().payoff() - others);
    }

    /**
     * No policy for the whole project is worth more than the optimum of a part of it. Waits are left out, since waits
     * that run side by side end sooner than exponential ones would.
     */
    static double bound(NpvModel model, BitSet part, SolveOptions options) {
        BitSet members = (BitSet) part.clone();
        part.stream().filter(activity -> model.activity(activity).isWait()).forEach(members::clear);
        NpvModel.Terms terms = new NpvModel.Terms(
                payoff(model, members, carriedCosts(model)), model.terms().discount(), true);
        if (members.isEmpty()) {
            return terms.payoff();
        }
        return new ValueTable(of(model, members, terms), false, false, options.withMemory(Long.MAX_VALUE)).first();
    }
}
