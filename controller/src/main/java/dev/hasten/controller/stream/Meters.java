package dev.hasten.controller.stream;

import static java.util.Objects.requireNonNull;

import dev.hasten.schemas.Command;
import dev.hasten.schemas.Decision;
import dev.hasten.schemas.Phase;
import dev.hasten.schemas.Rejection;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;

/** The live controller's counters and timers. Work that is redone after an aborted transaction is counted again. */
public final class Meters {
    private final MeterRegistry registry;
    private final Counter events;
    private final Counter forwarded;
    private final Counter ticks;
    private final Counter wakeUps;
    private final Timer processing;
    private final Timer delay;
    private final Map<Rejection.Code, Counter> rejections = new EnumMap<>(Rejection.Code.class);
    private final Map<Phase, Counter> decisions = new EnumMap<>(Phase.class);
    private final Map<String, Counter> commands = new ConcurrentHashMap<>();

    public Meters(MeterRegistry registry) {
        this.registry = registry;
        events = Counter.builder("hasten.events")
                .description("Events given to the engine")
                .register(registry);
        forwarded = Counter.builder("hasten.forwarded")
                .description("Events sent on to their order's partition")
                .register(registry);
        ticks = Counter.builder("hasten.ticks").description("Ticks read").register(registry);
        wakeUps = Counter.builder("hasten.wakeups")
                .description("Orders looked at because of the time")
                .register(registry);
        processing = Timer.builder("hasten.processing")
                .description("Time spent on one record")
                .register(registry);
        delay = Timer.builder("hasten.decision.delay")
                .description("From a record's arrival in Kafka to its decision, before the commit")
                .serviceLevelObjectives(LongStream.of(10, 25, 50, 100, 250, 500, 1000, 2500, 10_000, 60_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(registry);
        for (Rejection.Code code : Rejection.Code.values()) {
            rejections.put(
                    code,
                    Counter.builder("hasten.rejections")
                            .description("Input rejected")
                            .tag("reason", code.toString())
                            .register(registry));
        }
        for (Phase phase : Phase.values()) {
            decisions.put(
                    phase,
                    Counter.builder("hasten.decisions")
                            .description("Decisions published")
                            .tag("phase", phase.toString())
                            .register(registry));
        }
    }

    public void event() {
        events.increment();
    }

    public void forwarded() {
        forwarded.increment();
    }

    public void tick() {
        ticks.increment();
    }

    public void wokeUp(int orders) {
        if (orders > 0) {
            wakeUps.increment(orders);
        }
    }

    public void processed(long nanos) {
        processing.record(nanos, TimeUnit.NANOSECONDS);
    }

    public void rejected(Rejection rejection) {
        requireNonNull(rejections.get(rejection.code())).increment();
    }

    /** Counts a decision that was made so many milliseconds after its record arrived. */
    public void decided(Decision decision, long millis) {
        requireNonNull(decisions.get(decision.snapshot().phase())).increment();
        delay.record(Math.max(0, millis), TimeUnit.MILLISECONDS);
        for (Command command : decision.commands()) {
            commands.computeIfAbsent(
                            command.action(),
                            action -> Counter.builder("hasten.commands")
                                    .description("Commands published")
                                    .tag("action", action)
                                    .register(registry))
                    .increment();
        }
    }
}
