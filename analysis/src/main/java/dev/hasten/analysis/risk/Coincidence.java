package dev.hasten.analysis.risk;

import dev.hasten.analysis.page.Page;
import dev.hasten.solver.Network;
import dev.hasten.solver.risk.LateChain;
import dev.hasten.solver.risk.RiskModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Delays that coincide in the worst case, by the activities' ids: a {@link LateChain} for people and scripts.
 *
 * @param links the doubtful links that then hold and carry the delay
 */
public record Coincidence(double chance, double tardiness, List<Took> chain, List<String> links) {
    private static final int NAMED = 6;

    /** The periods that an activity then takes, on average and at least, beside its {@code usual} mean. */
    public record Took(String activity, double periods, double least, double usual) {
        double excess() {
            return periods - usual;
        }
    }

    static Coincidence of(RiskModel model, LateChain late) {
        Network network = model.network();
        return new Coincidence(
                late.chance(),
                late.tardiness(),
                late.delays().stream()
                        .map(delay -> new Took(
                                network.id(delay.activity()),
                                delay.periods(),
                                delay.least(),
                                model.meanPeriods(delay.activity())))
                        .toList(),
                late.doubts().stream()
                        .map(model.doubts()::get)
                        .map(doubt -> network.id(doubt.to()) + " waits for " + network.id(doubt.from()))
                        .toList());
    }

    /** The activities of the chain, in order. */
    String path() {
        return chain.stream().map(Took::activity).collect(Collectors.joining(" → "));
    }

    /** The greatest delays, and the links, in words. */
    String causes() {
        List<Took> delayed = chain.stream()
                .filter(took -> took.excess() > 1e-6)
                .sorted(Comparator.comparingDouble(took -> -took.excess()))
                .toList();
        List<String> causes = new ArrayList<>();
        delayed.stream()
                .limit(NAMED)
                .forEach(took -> causes.add(took.activity() + " takes " + Page.number(took.periods(), 1) + " (usually "
                        + Page.number(took.usual(), 1) + ")"));
        if (delayed.size() > NAMED) {
            causes.add((delayed.size() - NAMED) + " more take long");
        }
        causes.addAll(links);
        return causes.isEmpty() ? "the usual durations of " + path() : String.join(", ", causes);
    }
}
