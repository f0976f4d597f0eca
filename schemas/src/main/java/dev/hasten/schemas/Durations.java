package dev.hasten.schemas;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Durations as people write them: {@code 15m}, {@code 1.5h}, {@code 1d12h}, or ISO 8601 such as {@code PT15M}. */
public final class Durations {
    private static final List<String> UNITS = List.of("w", "d", "h", "m", "s", "ms");
    private static final long[] MILLIS = {604_800_000, 86_400_000, 3_600_000, 60_000, 1000, 1};
    private static final Pattern PART = Pattern.compile("\\G\\s*(\\d{1,12}(?:\\.\\d{1,18})?)\\s*(ms|w|d|h|m|s)");
    private static final Duration LONGEST = Duration.ofDays(365_000);

    private Durations() {}

    /**
     * Reads a duration, to the millisecond.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Duration parse(String text) {
        String plain = text.strip().toLowerCase(Locale.ROOT);
        try {
            Duration duration = plain.startsWith("p") ? Duration.parse(plain) : sum(plain);
            if (duration != null && !duration.isNegative() && duration.compareTo(LONGEST) <= 0) {
                return duration.truncatedTo(ChronoUnit.MILLIS);
            }
        } catch (DateTimeParseException | ArithmeticException e) {
            throw new IllegalArgumentException(complaint(text), e);
        }
        throw new IllegalArgumentException(complaint(text));
    }

    private static String complaint(String text) {
        return Spelling.quote(text) + " is not a duration. Write a number and a unit (ms, s,"
                + " m, h, d or w), such as `90m` or `1d`, up to 1,000 years.";
    }

    private static @Nullable Duration sum(String text) {
        BigDecimal millis = BigDecimal.ZERO;
        int end = 0;
        for (Matcher part = PART.matcher(text); part.find(); end = part.end()) {
            millis = millis.add(
                    new BigDecimal(part.group(1)).multiply(BigDecimal.valueOf(MILLIS[UNITS.indexOf(part.group(2))])));
        }
        return end > 0 && end == text.length()
                ? Duration.ofMillis(millis.setScale(0, RoundingMode.HALF_UP).longValueExact())
                : null;
    }

    /** Writes a duration in the largest unit, up to days, of which it is a whole number. */
    public static String format(Duration duration) {
        long millis = duration.toMillis();
        int unit = millis == 0 ? UNITS.indexOf("s") : UNITS.indexOf("d");
        while (millis % MILLIS[unit] != 0) {
            unit++;
        }
        return millis / MILLIS[unit] + UNITS.get(unit);
    }
}
