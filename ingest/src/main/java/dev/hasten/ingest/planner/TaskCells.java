package dev.hasten.ingest.planner;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.table.LocalFormats;
import dev.hasten.ingest.table.Table;
import dev.hasten.ingest.text.TypedText;
import dev.hasten.schemas.Spelling;
import dev.hasten.schemas.Times;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers, lengths of time and dates in a task table's cells. */
final class TaskCells {
    static final String UNIT =
            "(e?)(d|days?|dys?|h|hrs?|hours?|w|wks?|weeks?|m|mins?|minutes?|mo|mons?|months?|s|secs?|seconds?)";

    private static final Pattern PART =
            Pattern.compile("(?i)\\G\\s*(\\d[\\d.,]*+(?:e[+-]?\\d++)?)\\s*(?:" + UNIT + "(?!\\p{L})|e?(%))?[\\s?,*]*");
    private static final Pattern UNIT_IN_TITLE = Pattern.compile("(?i)(?:^|[(\\[])(?:in )?(" + UNIT + ")(?:[)\\]]|$)");
    private static final Pattern CLOCK = Pattern.compile("(\\d{1,6}):([0-5]\\d)(?::\\d\\d)?");
    private static final Pattern NOTHING = Pattern.compile("(?i)n/?a|nv|nc|nod|none|null|tb[cd]|[-–—]+");

    /** The link types and units of MS Project in German, French and Spanish, by their English ones. */
    private static final Map<String, Pattern> WORDS = new TreeMap<>(Map.of(
            "FS",
            word("EA|FD|FC"),
            "SS",
            word("AA|DD|CC"),
            "FF",
            word("EE"),
            "SF",
            word("AE|DF|CF"),
            "d",
            word("Tage?n?|[tj]|jours?|días?"),
            "h",
            word("Std\\.?|Stunden?|heures?|horas?"),
            "w",
            word("Wochen?|sem\\.?|semaines?|semanas?")));

    final double hoursPerDay;

    private final LocalFormats formats;
    private final Schedule schedule;

    /** What a length counts. */
    enum Unit {
        WORKING_HOURS,
        ELAPSED_HOURS,
        PERCENT
    }

    record Length(double amount, Unit unit) {}

    TaskCells(List<Table.Row> rows, Dialect dialect, Schedule schedule, double hoursPerDay) {
        this.schedule = schedule;
        this.hoursPerDay = hoursPerDay;
        formats = new LocalFormats(
                dialect,
                survey -> rows.forEach(row -> row.fields().forEach((field, cell) -> {
                    if (field.matches("start|finish|due|constraintDate|actual.*")) {
                        survey.time(unmarked(cell));
                    } else if (field.matches("duration|remaining|min|likely|max|cost|expediteCost|percent")) {
                        survey.number(cell.replaceAll("[^\\d.,]", ""), row.separator());
                    }
                })));
    }

    private static Pattern word(String words) {
        return Pattern.compile("(?<=\\d)\\h?(" + words + ")(?=$|[\\h?+-])");
    }

    /** A link or a duration with those words in English. */
    static String inEnglish(String text) {
        String english = TypedText.narrow(text);
        for (Map.Entry<String, Pattern> word : WORDS.entrySet()) {
            english = word.getValue().matcher(english).replaceAll(word.getKey());
        }
        return english;
    }

    /** A field's cell; empty if it is blank, or has what tools write for that. */
    static String text(Table.Row row, String field) {
        String cell = row.fields().getOrDefault(field, "");
        return NOTHING.matcher(cell).matches() ? "" : cell;
    }

    /**
     * The unit of a column's bare numbers: that in its header or under it. Jira counts seconds, Primavera's database
     * hours, and all else days.
     */
    static String unit(Table.Row row, String field) {
        String header = row.grid().at(row.header(), field);
        for (String title : List.of(row.grid().at(row.grid().captions(), field), header)) {
            Matcher unit = UNIT_IN_TITLE.matcher(title.strip());
            if (unit.find()) {
                return unit.group(1);
            }
        }
        String plain = TaskColumns.plain(header);
        if (plain.matches("σ?(original|remaining)estimate")) {
            return "s";
        }
        return plain.endsWith("hrcnt") ? "h" : "d";
    }

    /** A length such as {@code 5}, {@code -2.5d}, {@code 2d 4h}, {@code 3ed}, {@code 1:30} or {@code 50%}. */
    Length length(Table.Row row, String written, String usualUnit) {
        String text = inEnglish(written).strip().replaceAll("(?<=\\d) (?=\\d{3}(?!\\d))", "");
        String unsigned = CLOCK.matcher(text.replaceFirst("^[+-]", "")).replaceFirst("$1h $2m");
        Length sum = null;
        int end = 0;
        for (Matcher part = PART.matcher(unsigned); part.find(); end = part.end()) {
            boolean bare = part.group(3) == null && part.group(4) == null;
            if (bare && (sum != null || part.end() < unsigned.length())) {
                break;
            }
            Length own = part(
                    number(row, "duration", part.group(1)),
                    bare
                            ? usualUnit
                            : unsigned.substring(part.end(1), part.end()).strip());
            sum = new Length(own.amount + (sum == null ? 0 : sum.amount), own.unit);
        }
        if (sum == null || end < unsigned.length()) {
            throw new BadFileException(
                    row.origin().place(),
                    Spelling.quote(written) + " is not a duration. Write it like `5`, `2.5d`, `2d 4h` or `2w`.");
        }
        return text.startsWith("-") ? new Length(-sum.amount, sum.unit) : sum;
    }

    private Length part(double amount, String written) {
        if (written.contains("%")) {
            return new Length(amount, Unit.PERCENT);
        }
        String unit = written.toLowerCase(Locale.ROOT);
        boolean elapsed = unit.startsWith("e");
        String name = elapsed ? unit.substring(1) : unit;
        double day = elapsed ? 24 : hoursPerDay;
        double week = day * (elapsed ? 7 : 5);
        double month = day * (elapsed ? 30 : 20);
        double hours = switch (name.charAt(0)) {
            case 's' -> 1.0 / 3600;
            case 'm' -> name.startsWith("mo") ? month : 1.0 / 60;
            case 'h' -> 1;
            case 'w' -> week;
            default -> day;
        };
        return new Length(amount * hours, elapsed ? Unit.ELAPSED_HOURS : Unit.WORKING_HOURS);
    }

    /** A field's amount, without any currency. */
    Optional<Double> number(Table.Row row, String field) {
        return Optional.of(text(row, field))
                .filter(cell -> !cell.isEmpty())
                .map(cell -> number(
                        row, field, cell.replaceAll("^[\\p{Sc}\\h]+|[\\p{Sc}\\h]+$|^[A-Z]{3}\\h|\\h[A-Z]{3}$", "")));
    }

    private double number(Table.Row row, String field, String text) {
        String plain = atRow(row, () -> standard(row, field, text)).replaceFirst("%$", "");
        if (!plain.matches("\\d{1,15}(\\.\\d+)?([eE][+-]?0?\\d)?")) {
            throw new BadFileException(
                    row.origin().place(),
                    "The " + field + " " + Spelling.quote(text)
                            + " is not a number from zero up. Write it like `48` or `12.5`.");
        }
        return Double.parseDouble(plain);
    }

    /** A number in the standard form. An ambiguous cost such as 1,200 is in thousands, as money has two decimals. */
    private String standard(Table.Row row, String field, String text) {
        try {
            return formats.number(text, row.separator());
        } catch (IllegalArgumentException e) {
            if (!isCost(field)) {
                throw e;
            }
            schedule.remark(text, "The mark in these costs is taken for thousands; --decimal says otherwise");
            return text.replaceAll("[.,]", "");
        }
    }

    private static boolean isCost(String field) {
        return field.equals("cost") || field.equals("expediteCost");
    }

    /** Whether a date has Primavera's mark for an actual one. */
    static boolean isActual(Table.Row row, String field) {
        return text(row, field).endsWith(" A");
    }

    private static String unmarked(String date) {
        return date.replaceFirst(" A$| ?\\*$", "");
    }

    @Nullable
    LocalDateTime time(Table.Row row, String field) {
        String cell = unmarked(text(row, field));
        return cell.isEmpty()
                ? null
                : atRow(
                        row,
                        () -> LocalDateTime.ofInstant(Times.parse(formats.time(cell), schedule.zone), schedule.zone));
    }

    /** A time at which something ends, for which a date alone means the end of that day. */
    @Nullable
    LocalDateTime end(Table.Row row, String field) {
        LocalDateTime time = time(row, field);
        return time != null && time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? time.plusDays(1).minusSeconds(1)
                : time;
    }

    private static <T> T atRow(Table.Row row, Supplier<T> value) {
        try {
            return value.get();
        } catch (IllegalArgumentException e) {
            throw new BadFileException(row.origin().place(), String.valueOf(e.getMessage()));
        }
    }
}
