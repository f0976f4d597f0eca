package dev.hasten.analysis.fit;

import dev.hasten.controller.tracking.Fact;
import dev.hasten.controller.tracking.Facts;
import dev.hasten.schemas.Event;
import dev.hasten.solver.Model;
import dev.hasten.solver.Sample;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Estimates one model's distributions from the orders that followed it. */
public interface Fitter {
    /** The model as it was given. */
    Model model();

    /** Why an event makes no sense under the model; null if it does. */
    @Nullable
    String objection(Event event);

    /** Whether an order has finished by a time. */
    boolean isFinished(Facts facts, long time);

    /** Learns from an order that was watched up to a time; {@code events} are those that count, oldest first. */
    void add(Facts facts, List<Fact> events, long end);

    /** The model as the orders so far suggest it. */
    Fitted result();

    /** What the fitters of several models have in common: activities that are the same in them share their evidence. */
    final class Shared {
        private final Map<List<?>, Object> parts = new HashMap<>();

        /** The part under a key, which is made if it is the first. */
        public <T> T get(List<?> key, Class<T> type, Supplier<T> first) {
            return type.cast(parts.computeIfAbsent(key, added -> first.get()));
        }
    }

    /** A fitted model, with what stands behind each of its figures, and sentences on what else was learnt. */
    record Fitted(Model model, List<Evidence> evidence, List<String> notes) {}

    /**
     * What stands behind one figure.
     *
     * @param figure what was estimated, such as {@code duration}
     * @param censored observations that were cut short, as of work still running
     * @param before the figure's mean in the given model
     */
    record Evidence(String activity, String figure, long observations, long censored, double before, double after) {
        /** The evidence of a sample. */
        public static Evidence of(String activity, String figure, Sample sample, double before, double after) {
            return new Evidence(
                    activity, figure, Math.round(sample.seen()), Math.round(sample.censored()), before, after);
        }
    }
}
