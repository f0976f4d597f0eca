package dev.hasten.solver;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What is known of an order from its terms.
 *
 * @param promised the periods from its opening to its due time; NaN if it has none
 * @param planned activity to its planned duration
 */
public record OrderTraits(
        Map<String, String> labels, double promised, Map<String, Duration> planned, DayOfWeek weekday) {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d{1,2})?");
    private static final List<String> DAYS = List.of("mon", "tue", "wed", "thu", "fri", "sat", "sun");

    /** The traits of an order that was opened at a time. The weekday is that of the calendar's zone, or else of UTC. */
    public static OrderTraits of(
            Timing timing,
            long opened,
            @Nullable Instant due,
            Map<String, String> labels,
            Map<String, Duration> planned) {
        WorkCalendar calendar = timing.calendar();
        DayOfWeek weekday = calendar == null
                ? DayOfWeek.THURSDAY.plus(Math.floorDiv(opened, 86_400_000L))
                : Instant.ofEpochMilli(opened).atZone(calendar.zone()).getDayOfWeek();
        return new OrderTraits(
                labels, due == null ? Double.NaN : timing.periods(opened, due.toEpochMilli()), planned, weekday);
    }

    /** An input of {@link Factors} that is text; null if the order lacks it. */
    public @Nullable String text(String input) {
        return input.equals(Factors.WEEKDAY)
                ? DAYS.get(weekday.getValue() - 1)
                : labels.get(input.substring(Factors.LABEL.length()));
    }

    /** An input of {@link Factors} that is a number; NaN if the order lacks it. */
    public double number(String input) {
        if (input.equals(Factors.PROMISE)) {
            return promised;
        }
        return input.startsWith(Factors.AMOUNT)
                ? amount(labels.get(input.substring(Factors.AMOUNT.length())))
                : Double.NaN;
    }

    /** A label as a number; NaN if it is missing, or is none. */
    public static double amount(@Nullable String label) {
        return label != null && NUMBER.matcher(label).matches() ? Double.parseDouble(label) : Double.NaN;
    }

    /** The periods planned for an activity; NaN if there are none. */
    public double plannedPeriods(String activity, Timing timing) {
        Duration own = planned.get(activity);
        return own == null
                ? Double.NaN
                : (double) own.toMillis() / (double) timing.period().toMillis();
    }
}
