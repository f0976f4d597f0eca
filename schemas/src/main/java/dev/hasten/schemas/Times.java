package dev.hasten.schemas;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Times as people and machines write them. */
public final class Times {
    private static final Pattern ISO =
            Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)(?:[Tt ](\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d+))?)?)?"
                    + " ?([Zz]|UTC|[+-]\\d\\d(?::?\\d\\d)?)?(?:\\[[\\w/+-]+])?");
    private static final Pattern EPOCH = Pattern.compile("\\d{9,14}(?:\\.\\d{1,9})?");

    /**
     * A number from here up counts as milliseconds. As seconds it would be the year 5138, and as milliseconds it is
     * 1973.
     */
    private static final BigDecimal FIRST_MILLIS = BigDecimal.TEN.pow(11);

    private static final Instant FIRST = Instant.parse("0001-01-01T00:00:00Z");

    /** The latest time that can be read. */
    public static final Instant LAST = Instant.parse("9999-12-31T23:59:59.999Z");

    private Times() {}

    /**
     * Reads an ISO 8601 time, or seconds or milliseconds since 1970, to the millisecond.
     *
     * @param zone for a time that has none; null to refuse such a time
     * @throws IllegalArgumentException with a message for the user
     */
    public static Instant parse(String text, @Nullable ZoneId zone) {
        Instant usual = usual(text);
        if (usual != null) {
            return usual;
        }
        try {
            Instant time = isoOrEpoch(text, zone);
            if (time != null && !time.isBefore(FIRST) && !time.isAfter(LAST)) {
                return time;
            }
        } catch (DateTimeException e) {
            throw new IllegalArgumentException(
                    Spelling.quote(text) + " is not a time: " + e.getMessage() + ". Correct it.", e);
        }
        throw new IllegalArgumentException(
                Spelling.quote(text) + " is not a time. Write it like `2026-03-02T08:00:00Z`.");
    }

    /** Quickly reads a time in UTC in the form that nearly all machines write. Null for any other text. */
    private static @Nullable Instant usual(String text) {
        String form = text.length() == 20 ? "0000-00-00T00:00:00Z" : "0000-00-00T00:00:00.000Z";
        if (text.length() != form.length()) {
            return null;
        }
        int[] numbers = new int[7];
        for (int i = 0, field = 0; i < form.length(); i++) {
            char c = text.charAt(i);
            boolean digitExpected = form.charAt(i) == '0';
            if (digitExpected && c >= '0' && c <= '9') {
                numbers[field] = 10 * numbers[field] + c - '0';
            } else if (!digitExpected && c == form.charAt(i)) {
                field++;
            } else {
                return null;
            }
        }
        try {
            return numbers[0] == 0
                    ? null
                    : LocalDateTime.of(
                                    numbers[0],
                                    numbers[1],
                                    numbers[2],
                                    numbers[3],
                                    numbers[4],
                                    numbers[5],
                                    numbers[6] * 1_000_000)
                            .toInstant(ZoneOffset.UTC);
        } catch (DateTimeException e) {
            return null;
        }
    }

    private static @Nullable Instant isoOrEpoch(String text, @Nullable ZoneId zone) {
        Matcher parts = ISO.matcher(text);
        if (parts.matches()) {
            return iso(parts, zone);
        }
        return EPOCH.matcher(text).matches() ? epoch(new BigDecimal(text)) : null;
    }

    private static Instant epoch(BigDecimal number) {
        return Instant.ofEpochMilli(
                (number.compareTo(FIRST_MILLIS) < 0 ? number.movePointRight(3) : number).longValue());
    }

    private static Instant iso(Matcher parts, @Nullable ZoneId zone) {
        int millis = parts.group(7) == null ? 0 : Integer.parseInt((parts.group(7) + "00").substring(0, 3));
        LocalDateTime local = LocalDateTime.of(
                number(parts, 1),
                number(parts, 2),
                number(parts, 3),
                number(parts, 4),
                number(parts, 5),
                number(parts, 6),
                millis * 1_000_000);
        String offset = parts.group(8);
        if (offset != null) {
            return local.toInstant(Character.isLetter(offset.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(offset));
        }
        if (zone == null) {
            throw new IllegalArgumentException(
                    Spelling.quote(parts.group()) + " has no time zone. End it with `Z` or an offset such as `+01:00`,"
                            + " or give --zone, as in `--zone Europe/Berlin`.");
        }
        return local.atZone(zone).toInstant();
    }

    private static int number(Matcher parts, int group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }
}
