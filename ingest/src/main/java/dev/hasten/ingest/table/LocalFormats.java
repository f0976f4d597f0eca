package dev.hasten.ingest.table;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.text.TypedText;
import dev.hasten.schemas.Spelling;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Puts one file's dates and numbers into the standard form. What could be read two ways is settled by the options, or
 * else by the rest of the file, which is then read once more.
 */
public final class LocalFormats {
    private static final Pattern TIME =
            Pattern.compile("(?i)(?:\\p{L}{2,10}+\\.?,? )?(\\d{1,2}|\\d{4})([./ -])(\\d{1,2})\\2(\\d{1,2}|\\d{4})"
                    + "(?:,?[ T]+(\\d{1,2})(:\\d\\d(?::\\d\\d(?:[.,]\\d+)?)?)["
                    + " \u202F]?([AP]M)?)? ?(Z|UTC|[+-]\\d\\d:?\\d\\d)?");
    private static final Pattern NUMBER = Pattern.compile("([+-]?\\d[\\d.,' \u00A0\u202F]{0,40}?)(\\s*%)?");
    private static final Pattern EXPONENT = Pattern.compile("[+-]?\\d+([.,]\\d+)?[eE][+-]?\\d\\d?");
    private static final Pattern GROUPS =
            Pattern.compile("[+-]?[1-9]\\d{0,2}(([.,' \u00A0\u202F])\\d{3})(?:\\2\\d{3})*");

    private static final Pattern DATE_ALONE = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:[T ]00:00(?::00(?:\\.0+)?)?)?");

    private final Dialect dialect;
    private final Set<Habit> seen = EnumSet.noneOf(Habit.class);
    private final boolean surveying;
    private @Nullable Consumer<LocalFormats> survey;

    private enum Habit {
        DAY_FIRST,
        MONTH_FIRST,
        DECIMAL_COMMA,
        DECIMAL_POINT
    }

    /**
     * Formats for one file.
     *
     * @param survey reads the whole file again, and gives each of its dates and numbers to its argument. It is run at
     *     most once, at the first ambiguous value. Null makes formats that only collect habits, and refuse nothing.
     */
    public LocalFormats(Dialect dialect, @Nullable Consumer<LocalFormats> survey) {
        this.dialect = dialect;
        this.survey = survey;
        surveying = survey == null;
    }

    /**
     * A time in ISO 8601, or the text as it is if it has no other known form.
     *
     * @throws IllegalArgumentException if day and month cannot be told apart
     */
    public String time(String written) {
        String text = WrittenDates.fromSerial(TypedText.narrow(written));
        if (text.length() > 4 && text.charAt(4) == '-' && !text.endsWith("M")) {
            return text;
        }
        Matcher parts = TIME.matcher(WrittenDates.inNumbers(text.strip()));
        if (!parts.matches()) {
            return text;
        }

        return date(parts, text) + "T" + clock(parts) + requireNonNullElse(parts.group(8), "");
    }

    private String date(Matcher parts, String text) {
        int first = Integer.parseInt(parts.group(1));
        int second = Integer.parseInt(parts.group(3));
        int third = Integer.parseInt(parts.group(4));
        if (parts.group(1).length() == 4) {
            return isoDate(first, second, third);
        }
        int year = WrittenDates.year(third);
        boolean dotted = parts.group(2).equals(".");
        return dayFirst(first, second, dotted, text) ? isoDate(year, second, first) : isoDate(year, first, second);
    }

    private static String isoDate(int year, int month, int day) {
        return String.format(Locale.ROOT, "%04d-%02d-%02d", year, month, day);
    }

    /** The time of day on the 24-hour clock; midnight if the text has none. */
    private static String clock(Matcher parts) {
        int hour = Integer.parseInt(requireNonNullElse(parts.group(5), "0"));
        String halfOfDay = parts.group(7);
        if (halfOfDay != null && hour <= 12) {
            hour = hour % 12 + (halfOfDay.equalsIgnoreCase("PM") ? 12 : 0);
        }
        return String.format(Locale.ROOT, "%02d%s", hour, requireNonNullElse(parts.group(6), ":00"));
    }

    /**
     * The date, if an ISO time is only a date, and else null. The midnight that spreadsheets add to a date is ignored.
     */
    public static @Nullable String dateAlone(String time) {
        Matcher date = DATE_ALONE.matcher(time.strip());
        return date.matches() ? date.group(1) : null;
    }

    /** The last millisecond of an ISO date. */
    public static String endOf(String date) {
        return date + "T23:59:59.999";
    }

    /** Whether a date has its day first. One with dots has, unless the file's other dates show otherwise. */
    private boolean dayFirst(int first, int second, boolean dotted, String text) {
        Boolean given = dialect.dayFirst();
        if (given != null) {
            return given;
        }
        if (first > 12 != second > 12) {
            seen.add(first > 12 ? Habit.DAY_FIRST : Habit.MONTH_FIRST);
            return first > 12;
        }
        if (first == second || first > 12 || surveying) {
            return true;
        }
        if (knows(Habit.DAY_FIRST) != knows(Habit.MONTH_FIRST) || (dotted && !knows(Habit.MONTH_FIRST))) {
            return !knows(Habit.MONTH_FIRST);
        }
        throw new IllegalArgumentException(Spelling.quote(text)
                + " is ambiguous: it may have the day or the month first, and "
                + (knows(Habit.DAY_FIRST) ? "the file has dates of both sorts" : "no other date of the file tells")
                + ". Give `--date-order dmy` or `--date-order mdy`.");
    }

    /**
     * A number with a decimal point and no marks for thousands, or the text as it is if it is no number.
     *
     * @param separator of the table's cells: semicolons suggest that a comma is decimal
     * @throws IllegalArgumentException if its one mark may be either
     */
    public String number(String text, char separator) {
        String narrow = TypedText.narrow(text).strip();
        Matcher parts = NUMBER.matcher(narrow);
        if (!parts.matches()) {
            return EXPONENT.matcher(narrow).matches() ? narrow.replace(',', '.') : text;
        }
        String digits = parts.group(1);
        String percent = parts.group(2) == null ? "" : "%";
        int last = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
        boolean comma = last >= 0 && digits.charAt(last) == ',';
        Matcher groups = GROUPS.matcher(digits);
        // Only a single point or comma before three digits may be decimal.
        boolean mayBeDecimal = groups.matches() && last >= 0 && groups.end(1) == digits.length();
        boolean isDecimal = mayBeDecimal && (!percent.isEmpty() || isDecimal(comma, separator, text));
        if (groups.matches() && !isDecimal) {
            return digits.replace(groups.group(2), "") + percent;
        }
        String whole = last < 0 ? "" : digits.substring(0, last);
        if (!whole.matches("[+-]?\\d+") && !GROUPS.matcher(whole).matches()) {
            return narrow;
        }
        if (!groups.matches()) {
            seen.add(comma ? Habit.DECIMAL_COMMA : Habit.DECIMAL_POINT);
        }
        return whole.replaceAll("[^\\d+-]", "") + "." + digits.substring(last + 1) + percent;
    }

    /** Whether a mark before exactly three digits is decimal. */
    private boolean isDecimal(boolean comma, char separator, String text) {
        Boolean given = dialect.decimalComma();
        if (given != null || surveying || (!comma && separator == ',')) {
            return given == null || given == comma;
        }
        if (knows(Habit.DECIMAL_COMMA) != knows(Habit.DECIMAL_POINT)) {
            return knows(Habit.DECIMAL_COMMA) == comma;
        }
        if (comma == (separator == ';')) {
            return true;
        }
        throw new IllegalArgumentException(
                Spelling.quote(text) + " is ambiguous: its mark may be decimal or for thousands,"
                        + " and no other number of the file tells. Give `--decimal point` or `--decimal comma`.");
    }

    /** Whether any value of the file shows a habit. The first call reads the whole file to find out. */
    private boolean knows(Habit habit) {
        if (survey != null) {
            LocalFormats all = new LocalFormats(dialect, null);
            survey.accept(all);
            survey = null;
            seen.addAll(all.seen);
        }
        return seen.contains(habit);
    }

    /** The habits that were given, or else that the dates and numbers so far have shown. */
    public Dialect habits() {
        return new Dialect(
                dialect.dayFirst() != null ? dialect.dayFirst() : shown(Habit.DAY_FIRST, Habit.MONTH_FIRST),
                dialect.decimalComma() != null
                        ? dialect.decimalComma()
                        : shown(Habit.DECIMAL_COMMA, Habit.DECIMAL_POINT),
                Map.of());
    }

    private @Nullable Boolean shown(Habit yes, Habit no) {
        return seen.contains(yes) == seen.contains(no) ? null : seen.contains(yes);
    }
}
