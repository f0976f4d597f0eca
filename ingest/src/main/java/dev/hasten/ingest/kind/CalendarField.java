package dev.hasten.ingest.kind;

import dev.hasten.ingest.document.Item;
import dev.hasten.schemas.Spelling;
import dev.hasten.solver.WorkCalendar;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reads a model's {@code calendar}. */
final class CalendarField {
    private CalendarField() {}

    static WorkCalendar read(Item calendar) {
        calendar.allow(List.of("zone", "workingDays", "holidays", "extraDays"));
        Set<DayOfWeek> days = calendar.optional("workingDays")
                .map(list -> list.oneOrMore().stream().map(CalendarField::day).collect(Collectors.toSet()))
                .orElse(EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY));
        ZoneId zone = parse(
                calendar.required("zone"), ZoneId::of, "a time zone. Use a name such as `Europe/Berlin`, or `UTC`.");
        return calendar.make(
                () -> new WorkCalendar(zone, days, dates(calendar, "holidays"), dates(calendar, "extraDays")));
    }

    private static DayOfWeek day(Item item) {
        return Arrays.stream(DayOfWeek.values())
                .filter(day -> item.text().length() >= 2
                        && day.name().startsWith(item.text().toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> item.fault(Spelling.quote(item.text())
                        + " is not a day of the week. List each, as in `[mon, tue, wed]`."));
    }

    private static List<LocalDate> dates(Item calendar, String field) {
        return calendar.optional(field).map(Item::oneOrMore).orElse(List.of()).stream()
                .map(item -> parse(item, CalendarField::date, "a date. Write it like `2026-12-25`."))
                .toList();
    }

    private static LocalDate date(String text) {
        return LocalDate.parse(
                text,
                DateTimeFormatter.ofPattern(text.contains(".") ? "d.M.uuuu" : "uuuu-M-d", Locale.ROOT)
                        .withResolverStyle(ResolverStyle.STRICT));
    }

    private static <T> T parse(Item item, Function<String, T> parser, String expected) {
        try {
            return parser.apply(item.text());
        } catch (DateTimeException e) {
            throw item.fault(Spelling.quote(item.text()) + " is not " + expected);
        }
    }
}
