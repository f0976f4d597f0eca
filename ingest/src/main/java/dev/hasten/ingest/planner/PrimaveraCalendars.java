package dev.hasten.ingest.planner;

import dev.hasten.ingest.document.YamlText;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mpxj.LocalTimeRange;

/** The calendars of a Primavera file. One may take its week and its holidays from a base calendar. */
final class PrimaveraCalendars {
    private static final double USUAL_HOURS = 8;

    private final Schedule schedule;
    private final Map<String, Definition> definitions = new LinkedHashMap<>();
    private final Map<String, Shifts> made = new HashMap<>();

    /**
     * A calendar as the file has it.
     *
     * @param hoursPerDay what Primavera divides by to show hours as days; zero if it is not given. Dates do not depend
     *     on it, but on the shifts.
     */
    record Definition(
            String name,
            String base,
            boolean isDefault,
            double hoursPerDay,
            Map<DayOfWeek, List<LocalTimeRange>> week,
            Map<LocalDate, List<LocalTimeRange>> dates) {}

    PrimaveraCalendars(Schedule schedule) {
        this.schedule = schedule;
    }

    void add(String key, Definition calendar) {
        definitions.put(key, calendar);
    }

    /**
     * A shift from and to so many minutes of the day. One that passes midnight is split, and counts for the one day.
     */
    static List<LocalTimeRange> shift(int from, int to) {
        LocalTime start = LocalTime.MIDNIGHT.plusMinutes(from);
        LocalTime end = LocalTime.MIDNIGHT.plusMinutes(to);
        if (end.isAfter(start) || end.equals(LocalTime.MIDNIGHT)) {
            return List.of(new LocalTimeRange(start, end));
        }
        return List.of(new LocalTimeRange(LocalTime.MIDNIGHT, end), new LocalTimeRange(start, LocalTime.MIDNIGHT));
    }

    /** The calendar of the first key that the file defines, or else the file's default calendar. */
    Shifts first(String... keys) {
        String key = Arrays.stream(keys)
                .filter(definitions::containsKey)
                .findFirst()
                .or(() -> definitions.entrySet().stream()
                        .filter(entry -> entry.getValue().isDefault)
                        .map(Map.Entry::getKey)
                        .findFirst())
                .orElse("");
        return made.computeIfAbsent(key, this::make);
    }

    private Shifts make(String key) {
        Definition own = definitions.getOrDefault(key, new Definition("Standard", "", false, 0, Map.of(), Map.of()));
        Definition base = definitions.getOrDefault(own.base, own);
        Map<DayOfWeek, List<LocalTimeRange>> week =
                new HashMap<>(own.week.values().stream().allMatch(List::isEmpty) ? base.week : own.week);
        if (week.values().stream().allMatch(List::isEmpty)) {
            double hours = own.hoursPerDay > 0 && own.hoursPerDay <= 24 ? own.hoursPerDay : USUAL_HOURS;
            Shifts.WEEKDAYS.forEach(day -> week.put(day, Shifts.shift(hours)));
            schedule.remark(
                    own.name, "The file has no working week for these calendars, so Monday to Friday is assumed");
        }
        Map<LocalDate, List<LocalTimeRange>> dates = new HashMap<>(base.dates);
        dates.putAll(own.dates);
        Shifts shifts = Shifts.of(own.name, week, dates);
        if (own.hoursPerDay > 0 && Math.abs(own.hoursPerDay - shifts.usualHours()) > 0.01) {
            schedule.notes.add("The calendar " + own.name + " calls " + YamlText.number(own.hoursPerDay, 4)
                    + " hours a day, but its shifts have " + YamlText.number(shifts.usualHours(), 4)
                    + ". Dates follow the shifts, as in Primavera, so"
                    + " durations in days differ from those that it shows.");
        }
        return shifts;
    }
}
