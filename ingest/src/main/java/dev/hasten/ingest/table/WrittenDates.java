package dev.hasten.ingest.table;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDateTime;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Rewrites the dates that spell their month, and those that are a spreadsheet's day numbers, with the year first. */
final class WrittenDates {
    private static final List<Locale> LANGUAGES = Stream.of("en", "de", "fr", "es", "it", "pt", "nl")
            .map(Locale::forLanguageTag)
            .toList();

    /** Every month's name in those languages, and its beginnings from three letters on, unless two months share one. */
    private static final Map<String, Integer> MONTHS = months();

    private static final String WEEKDAY = "(?:[\\p{L}-]{2,13}+\\.?,? )??";
    private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th|er|\\.)?";
    private static final String MONTH = "(?<month>\\p{L}{3,10}+)\\.?";
    private static final String REST =
            "(?:,? |[/-]| de )'?(?<year>\\d{4}|\\d\\d)(?:(?:,| at| um| à)?(?<clock>[ T].*))?";
    private static final List<Pattern> SPELT = List.of(
            Pattern.compile("(?i)" + WEEKDAY + DAY + "(?: de |[ /-])?" + MONTH + REST),
            Pattern.compile("(?i)" + WEEKDAY + MONTH + "[ /-]" + DAY + REST));
    private static final Pattern EASTERN = Pattern.compile("(\\d{4})[年년] ?(\\d\\d?)[月월] ?(\\d\\d?)[日일] ?(.*)");

    /** Days since the end of 1899, from 1982 to 2064. */
    private static final Pattern SERIAL = Pattern.compile("[345]\\d{4}(?:[.,]\\d{1,20})?");

    private static final LocalDateTime DAY_ZERO = LocalDateTime.of(1899, 12, 30, 0, 0);

    private WrittenDates() {}

    private static Map<String, Integer> months() {
        Map<String, Integer> months = new HashMap<>(Map.of("mrz", 3, "mrt", 3));
        for (Locale language : LANGUAGES) {
            for (Month month : Month.values()) {
                String name = month.getDisplayName(TextStyle.FULL, language).toLowerCase(Locale.ROOT);
                for (int length = 3; length <= name.length(); length++) {
                    months.merge(
                            name.substring(0, length),
                            month.getValue(),
                            (one, other) -> one.equals(other) ? one : Integer.valueOf(0));
                }
            }
        }
        months.values().removeIf(month -> month == 0);
        return Map.copyOf(months);
    }

    /** A date such as {@code Monday, March 16, 2026 8:00 AM} as {@code 2026/3/16 8:00 AM}; any other text as it is. */
    static String inNumbers(String text) {
        for (Pattern form : SPELT) {
            Matcher date = form.matcher(text);
            Integer month = date.matches() ? MONTHS.get(date.group("month").toLowerCase(Locale.ROOT)) : null;
            if (month != null) {
                return year(Integer.parseInt(date.group("year"))) + "/" + month + "/" + date.group("day")
                        + requireNonNullElse(date.group("clock"), "");
            }
        }
        return EASTERN.matcher(text).replaceFirst("$1/$2/$3 $4").strip();
    }

    /** A year that may lack its century. */
    static int year(int written) {
        return written >= 100 ? written : written + (written < 70 ? 2000 : 1900);
    }

    /** A spreadsheet's day number as a time in ISO 8601; any other text as it is. */
    static String fromSerial(String text) {
        if (!SERIAL.matcher(text).matches()) {
            return text;
        }
        return DAY_ZERO.plusSeconds(Math.round(Double.parseDouble(text.replace(',', '.')) * 86_400))
                .toString();
    }
}
