package dev.hasten.benchmarks;

import dev.hasten.solver.internal.Draws;
import dev.hasten.solver.npv.NpvModel;
import dev.hasten.solver.npv.StartRule;
import dev.hasten.solver.npv.internal.ExactNpv;
import java.util.BitSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What a rule loses against the optimal {@code npv} policy. That is the discounted sum, over the states that the rule
 * passes, of the optimal value less the value of taking the rule's step and going on optimally. Only the path is
 * sampled, so it is far more precise than a difference of two simulated means. The model must have no waits.
 */
final class Regret {
    private static final long SEED = 0x524547;

    private final NpvModel model;
    private final ToDoubleFunction<BitSet> values;

    Regret(NpvModel model) {
        this.model = model;
        values = ExactNpv.values(model);
    }

    /** The optimal value at the opening. */
    double optimum() {
        return values.applyAsDouble(new BitSet());
    }

    /** The mean loss over so many paths. */
    double of(StartRule rule, int runs) {
        return IntStream.range(0, runs)
                .parallel()
                .mapToDouble(run -> along(rule, Draws.ofRun(SEED, run)))
                .average()
                .orElseThrow();
    }

    private double along(StartRule rule, Draws draws) {
        BitSet finished = new BitSet();
        BitSet open = model.network().open(finished);
        BitSet running = new BitSet();
        double loss = 0;
        double discount = 1;
        while (!open.isEmpty()) {
            running = (BitSet) rule.work(finished, open, running).clone();
            if (running.isEmpty()) {
                return loss + discount * values.applyAsDouble(finished);
            }
            double flow = 0;
            double rates = 0;
            int next = -1;
            for (int activity : running.stream().toArray()) {
                finished.set(activity);
                flow += model.rate(activity) * values.applyAsDouble(finished) + model.cashRate(activity);
                finished.clear(activity);
                rates += model.rate(activity);
                boolean isFirst = draws.uniform(activity, finished.cardinality()) * rates <= model.rate(activity);
                next = isFirst ? activity : next;
            }
            loss += discount
                    * (values.applyAsDouble(finished)
                            - flow / (rates + model.terms().discount()));
            discount *= rates / (rates + model.terms().discount());
            running.clear(next);
            model.network().finish(next, finished, open);
        }
        return loss;
    }
}
