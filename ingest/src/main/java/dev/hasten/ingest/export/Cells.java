package dev.hasten.ingest.export;

import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.table.LocalFormats;
import dev.hasten.schemas.Times;
import dev.hasten.solver.OrderTraits;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the times and numbers of one export. */
final class Cells {
    /** No time. */
    static final long NONE = Long.MIN_VALUE;

    /** A date outside this range, such as 1899-12-30 or 9999-12-31, is a system's way of writing no date. */
    private static final long EARLIEST = Instant.parse("1971-01-01T00:00:00Z").toEpochMilli();

    private static final long LATEST = Instant.parse("2200-01-01T00:00:00Z").toEpochMilli();

    private static final Pattern NOTHING =
            Pattern.compile("(?i)null|n/?a|nan|nat|none|-+|\\\\N|0+([-/. :]0+)*|(0001|1899|190[01]|1970|9999)-.*");

    private static final Pattern CURRENCY = Pattern.compile("^\\p{Sc} ?| ?\\p{Sc}$");

    private final LocalFormats formats;
    private final LocalFormats fallback;
    private final ZoneId zone;

    /** A value that the file itself leaves ambiguous is read by {@code habits}, which an earlier export showed. */
    Cells(LocalFormats formats, Dialect habits, ZoneId zone) {
        this.formats = formats;
        this.zone = zone;
        fallback = new LocalFormats(habits, none -> {});
    }

    /** Whether a cell is empty, or has a placeholder such as NULL or 0000-00-00. */
    static boolean isBlank(@Nullable String cell) {
        return cell == null || NOTHING.matcher(cell).matches();
    }

    /**
     * A cell's time in epoch milliseconds, or {@link #NONE} if it has none.
     *
     * @param allDay whether a date alone means the end of its day
     * @throws IllegalArgumentException if day and month cannot be told apart
     */
    long time(@Nullable String cell, boolean allDay) {
        if (cell == null || cell.length() < 5 || cell.length() > 60) {
            return NONE;
        }
        String iso = settled(own -> own.time(cell));
        if (iso.length() < 10 || !Character.isDigit(iso.charAt(0))) {
            return NONE;
        }
        String date = allDay ? LocalFormats.dateAlone(iso) : null;
        try {
            long time = Times.parse(date == null ? iso : LocalFormats.endOf(date), zone)
                    .toEpochMilli();
            return time < EARLIEST || time > LATEST ? NONE : time;
        } catch (IllegalArgumentException e) {
            return NONE;
        }
    }

    /** A number in the standard form, or the text as it is if it is none. */
    String number(String cell, char separator) {
        String bare = CURRENCY.matcher(cell).replaceAll("");
        String number = settled(own -> own.number(bare, separator));
        return Double.isNaN(OrderTraits.amount(number))
                ? cell
                : new BigDecimal(number).stripTrailingZeros().toPlainString();
    }

    private String settled(Function<LocalFormats, String> reading) {
        try {
            return reading.apply(formats);
        } catch (IllegalArgumentException e) {
            return reading.apply(fallback);
        }
    }
}
