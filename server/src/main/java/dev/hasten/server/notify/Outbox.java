package dev.hasten.server.notify;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Sends one channel's notices, one at a time: no faster than the services allow, and again after a failure. */
final class Outbox {
    /** Slack takes a message a second, and Teams four. */
    private static final long PAUSE = 1100;

    /** With a pause that doubles, these take about 20 minutes. */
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
        long now = System.currentTimeMillis();
        boolean again = failure != null && !failure.lasting() && failures + 1 < TRIES;
        notBefore = now
                + Math.max(
                        again ? PAUSE << failures : PAUSE,
                        failure == null ? 0 : failure.retryAfter().toMillis());
        if (failure != null && (failures == 0 || !again)) {
            LoggerFactory.getLogger(Outbox.class)
                    .warn(
                            "A message to the channel {} failed: {}. {} Check the channel's settings.",
                            channel.name(),
                            failure.trouble(),
                            again ? "It will be tried again." : "It is dropped.");
        }
        failures = again ? failures + 1 : 0;
        if (failure == null) {
            counter.apply("sent").increment();
        } else {
            counter.apply(again ? "failed" : "dropped").increment();
        }
        return !again;
    }

    /** Counts a notice that the cap held back. */
    void held() {
        counter.apply("held").increment();
    }
}
