package dev.hasten.ingest.feed;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.hasten.ingest.document.Item;
import dev.hasten.ingest.kind.CommonFields;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A time that a message gives in parts, in a format of its own, or as a count. It becomes ISO 8601, with an offset if
 * its zone is known.
 */
final class TimeValue implements Value {
    /** As EDI writes it: the date, then perhaps the time to the minute, second or hundredth, then perhaps an offset. */
    private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)(?:[T"
            + " ]?(\\d\\d):?(\\d\\d)(?::?(\\d\\d)\\.?(\\d{1,3})?)?)?(Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?");

    private static final Pattern ISO = Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)(?:[T"
            + " ](\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?)? ?(Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?");

    private static final Map<String, Long> NANOS = Map.of(
            "days", 86_400_000_000_000L, "seconds", 1_000_000_000L, "millis", 1_000_000L, "micros", 1000L, "nanos", 1L);
    private static final LocalTime END_OF_DAY = LocalTime.of(23, 59, 59, 999_000_000);
    private static final int LONGEST = 60;

    private final List<Expression> parts;
    private final List<DateTimeFormatter> formats;
    private final @Nullable Long unit;
    private final @Nullable Value zone;
    private final boolean endOfDay;
    private final String place;

    /** A time as it was written; {@code zone} is null if that gave none. */
    private record Written(LocalDateTime local, @Nullable ZoneId zone) {}

    TimeValue(Item item) {
        item.allow(List.of("date", "time", "format", "unit", "zone", "endOfDay"));
        parts = Stream.of("date", "time")
                .flatMap(part -> item.optional(part).stream())
                .map(Expression::new)
                .toList();
        if (parts.isEmpty()) {
            throw item.fault("Give `date` or `time` for a time, or `from` for a lookup.");
        }
        formats = item.optional("format").map(Item::oneOrMore).orElse(List.of()).stream()
                .map(TimeValue::format)
                .toList();
        unit = item.optional("unit")
                .map(name -> NANOS.get(CommonFields.oneOf(name, new TreeSet<>(NANOS.keySet()), "a unit")))
                .orElse(null);
        item.optional("zone").ifPresent(TimeValue::checkFixedZone);
        zone = item.optional("zone").map(Value::of).orElse(null);
        endOfDay = item.optional("endOfDay").map(Item::flag).orElse(false);
        place = item.source() + ":" + item.line();
    }

    private static void checkFixedZone(Item zone) {
        if (zone.scalar() != null && !zone.text().startsWith(Expression.MARK)) {
            try {
                requireNonNull(ZoneId.of(zone.text()));
            } catch (DateTimeException e) {
                throw zone.fault(Spelling.quote(zone.text()) + " is not a time zone. Write one like `Europe/Berlin` or"
                        + " `+01:00`, or `= FIELD` for one in the message.");
            }
        }
    }

    private static DateTimeFormatter format(Item pattern) {
        String letters = pattern.text().replaceAll("'[^']*'", "");
        if (letters.contains("h") && !letters.contains("a")) {
            throw pattern.fault(
                    "In a format, `h` is the hour from 1 to 12, and needs `a` for AM or PM. Write `HH` for 0 to 23.");
        }
        if (letters.contains("d") && letters.contains("m") && !letters.contains("M") && !letters.contains("L")) {
            throw pattern.fault("In a format, `m` is the minute and `M` the month. Write it like `dd.MM.yyyy HH:mm`.");
        }
        if (letters.matches(".*[YD].*")) {
            throw pattern.fault(
                    "In a format, `Y` is a week's year and `D` the day of the year. Write it like `dd.MM.yyyy HH:mm`.");
        }
        try {
            return new DateTimeFormatterBuilder()
                    .parseCaseInsensitive()
                    .appendPattern(pattern.text())
                    .parseDefaulting(ChronoField.ERA, 1)
                    .toFormatter(Locale.ENGLISH)
                    .withResolverStyle(ResolverStyle.STRICT);
        } catch (IllegalArgumentException e) {
            throw pattern.fault(Spelling.quote(pattern.text()) + " is not a format: " + e.getMessage()
                    + ". Write it like `dd.MM.yyyy HH:mm`.");
        }
    }

    @Override
    public JsonNode in(JsonNode scope) {
        String first = parts.get(0).textIn(scope);
        if (first.isEmpty()) {
            return NullNode.getInstance();
        }
        String text = parts.size() == 1 ? first : (first + " " + parts.get(1).textIn(scope)).strip();
        try {
            Written written = read(text);
            LocalDateTime local = written.local;
            if (endOfDay && local.toLocalTime().equals(LocalTime.MIDNIGHT)) {
                local = local.with(END_OF_DAY);
            }
            ZoneId known = written.zone != null ? written.zone : zoneIn(scope);
            return TextNode.valueOf(
                    known == null
                            ? local.toString()
                            : local.atZone(known).toInstant().toString());
        } catch (DateTimeException | ArithmeticException | NumberFormatException e) {
            throw new BadEventException(
                    Rejection.Code.INVALID,
                    Spelling.quote(text) + " is not a time as " + place
                            + " expects it. Correct it, or the mapping's `format`.");
        }
    }

    /** The fault of an event whose own time is not found. */
    BadEventException missing() {
        return new BadEventException(
                Rejection.Code.INVALID,
                "The event has no `time`, since " + Spelling.quote(parts.get(0).toString()) + " at " + place
                        + " finds nothing. Correct that path, or leave such items out with `when`.");
    }

    private Written read(String text) {
        if (text.length() > LONGEST) {
            throw new DateTimeException(text);
        }
        if (unit != null) {
            return counted(text, unit);
        }
        for (DateTimeFormatter format : formats) {
            try {
                TemporalAccessor read = format.parse(text);
                LocalTime time = read.query(TemporalQueries.localTime());
                // Minutes without a time of day mean that the hour lacked its AM or PM. That is not taken for midnight.
                if (time != null || !read.isSupported(ChronoField.MINUTE_OF_HOUR)) {
                    return new Written(
                            LocalDate.from(read).atTime(requireNonNullElse(time, LocalTime.MIDNIGHT)),
                            read.query(TemporalQueries.zone()));
                }
            } catch (DateTimeException ignored) {
                // The next format may fit.
            }
        }
        return standard(text);
    }

    /**
     * Reads a count since 1970. A database counts a local time as if it were in UTC. So if the mapping gives a zone,
     * the count is taken as a local time in that zone.
     */
    private Written counted(String text, long nanos) {
        if (!text.matches("-?\\d+(\\.\\d+)?")) {
            return standard(text);
        }
        long millis = new BigDecimal(text)
                .multiply(BigDecimal.valueOf(nanos))
                .movePointLeft(6)
                .toBigInteger()
                .longValueExact();
        return new Written(
                LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC),
                zone == null ? ZoneOffset.UTC : null);
    }

    private static Written standard(String text) {
        Matcher found = (text.length() > 4 && text.charAt(4) == '-' ? ISO : COMPACT).matcher(text);
        if (!found.matches()) {
            throw new DateTimeException(text);
        }
        IntUnaryOperator number = group -> Integer.parseInt(requireNonNullElse(found.group(group), "0"));
        LocalDate date = LocalDate.of(number.applyAsInt(1), number.applyAsInt(2), number.applyAsInt(3));
        int millis = Integer.parseInt((requireNonNullElse(found.group(7), "") + "000").substring(0, 3));
        boolean dayEnds = number.applyAsInt(4) == 24 && number.applyAsInt(5) + number.applyAsInt(6) == 0;
        LocalTime time = dayEnds
                ? END_OF_DAY
                : LocalTime.of(number.applyAsInt(4), number.applyAsInt(5), number.applyAsInt(6), millis * 1_000_000);
        return new Written(date.atTime(time), found.group(8) == null ? null : ZoneId.of(found.group(8)));
    }

    private @Nullable ZoneId zoneIn(JsonNode scope) {
        String name = zone == null ? "" : Expression.textOf(zone.in(scope));
        try {
            return name.isEmpty() ? null : ZoneId.of(name);
        } catch (DateTimeException e) {
            throw new BadEventException(
                    Rejection.Code.INVALID,
                    Spelling.quote(name) + " is not a time zone, as " + place
                            + " expects. Map it to one like `Europe/Berlin` or `+01:00`.");
        }
    }
}
