package dev.hasten.server.webhook;

import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;

/** Reads how long a server has asked us to wait. */
public final class RetryAfter {
    private static final Duration LONGEST = Duration.ofDays(1);

    private RetryAfter() {}

    /** The wait in a response's header, given in seconds or as an HTTP date. Zero if it is missing or unreadable. */
    public static Duration of(HttpResponse<?> response) {
        String header = response.headers().firstValue("Retry-After").orElse("0");
        try {
            Duration wait = header.matches("\\d{1,12}")
                    ? Duration.ofSeconds(Long.parseLong(header))
                    : Duration.between(
                            Instant.now(), ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME));
            return Collections.min(List.of(wait, LONGEST));
        } catch (DateTimeParseException e) {
            return Duration.ZERO;
        }
    }
}
