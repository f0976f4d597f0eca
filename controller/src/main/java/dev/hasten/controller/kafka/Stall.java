package dev.hasten.controller.kafka;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** How a part of the controller that has stopped making progress is reported. */
public final class Stall {
    /** A controller is not ready once it has made no progress for this long. */
    public static final Duration LIMIT = Duration.ofSeconds(10);

    private Stall() {}

    /** Publishes how long a part has made no progress. */
    public static void gauge(String part, Supplier<Duration> stalledFor, MeterRegistry registry) {
        Gauge.builder("hasten.stalled", () -> stalledFor.get().toSeconds())
                .description("How long a part has made no progress")
                .baseUnit("seconds")
                .tag("part", part)
                .register(registry);
    }

    /** What to say of a part, if it has stalled. */
    public static Optional<String> trouble(String part, Duration stalledFor) {
        return stalledFor.compareTo(LIMIT) < 0
                ? Optional.empty()
                : Optional.of("The " + part + " has made no progress for " + stalledFor.toSeconds()
                        + " s. It may be waiting for Kafka, a schema registry or a policy; its log says which.");
    }
}
