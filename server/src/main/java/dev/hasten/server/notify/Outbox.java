package dev.hasten.server.notify;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Sends one channel's notices, one at a time: no faster than the services allow, and again after a failure. */
final class Outbox {
    /** Slack takes a message a second, and Teams four. */
    private static final long PAUSE_MILLIS = 1100;

    /** The pause doubles after each failure, so these tries take about 20 minutes in all. */
    private static final int TRIES = 11;

    private final Channel channel;
    private final Function<String, Counter> counter;
    private int failures;
    private long notBefore;

    Outbox(Channel channel, MeterRegistry metrics) {
        this.channel = channel;
        counter = result -> Counter.builder("hasten.notices")
                .description("Messages to people")
                .tags("channel", channel.name(), "result", result)
                .register(metrics);
        Stream.of("sent", "failed", "dropped", "held")
                .forEach(result -> counter.apply(result).increment(0));
    }

    /** Whether the next attempt may be made. */
    boolean isReady(long now) {
        return now >= notBefore;
    }

    /** Makes an attempt, and says whether the notice is done with: sent, or given up. */
    boolean attempt(Notice notice) {
        Courier.Failure failure = channel.courier().send(notice).orElse(null);
        if (failure == null) {
            failures = 0;
            pauseFor(PAUSE_MILLIS);
            counter.apply("sent").increment();
            return true;
        }
        boolean tryAgain = !failure.lasting() && failures + 1 < TRIES;
        long ownPause = tryAgain ? PAUSE_MILLIS << failures : PAUSE_MILLIS;
        pauseFor(Math.max(ownPause, failure.retryAfter().toMillis()));
        if (failures == 0 || !tryAgain) {
            LoggerFactory.getLogger(Outbox.class)
                    .warn(
                            "A message to the channel {} failed: {}. {} Check the channel's settings.",
                            channel.name(),
                            failure.trouble(),
                            tryAgain ? "It will be tried again." : "It is dropped.");
        }
        failures = tryAgain ? failures + 1 : 0;
        counter.apply(tryAgain ? "failed" : "dropped").increment();
        return !tryAgain;
    }

    private void pauseFor(long millis) {
        notBefore = System.currentTimeMillis() + millis;
    }

    /** Counts a notice that the cap held back. */
    void held() {
        counter.apply("held").increment();
    }
}
