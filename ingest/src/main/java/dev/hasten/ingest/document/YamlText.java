package dev.hasten.ingest.document;

import dev.hasten.schemas.Durations;
import dev.hasten.schemas.Json;
import dev.hasten.solver.Distribution;
import dev.hasten.solver.EstimateError;
import dev.hasten.solver.Reporting;
import dev.hasten.solver.Sequencing;
import dev.hasten.solver.Timing;
import dev.hasten.solver.WorkCalendar;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.text.WordUtils;
import org.jspecify.annotations.Nullable;

/** The pieces from which model files are written. */
public final class YamlText {
    private static final Pattern PLAIN = Pattern.compile("(?!(?i:null|true|false|yes|no|on|off)$)[A-Za-z][\\w.-]*");
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\u2028\\u2029\\uFEFF\\uFFFE\\uFFFF]");
    private static final int WIDTH = 116;

    private YamlText() {}

    /** The first lines of any model: its name, kind and timing. */
    public static List<String> header(String name, String kind, Timing timing) {
        List<String> lines = new ArrayList<>(
                List.of("name: " + text(name), "kind: " + kind, "period: " + Durations.format(timing.period())));
        Timing usual = Timing.of(timing.period());
        if (!timing.settle().equals(usual.settle()) || !timing.silence().equals(usual.silence())) {
            lines.addAll(List.of(
                    "settle: " + Durations.format(timing.settle()), "silence: " + Durations.format(timing.silence())));
        }
        Reporting reporting = timing.reporting();
        if (reporting.riskAbove() != Reporting.USUAL.riskAbove()) {
            lines.add("riskAbove: " + number(reporting.riskAbove()));
        }
        Optional.ofNullable(reporting.currency()).ifPresent(code -> lines.add("currency: " + text(code)));
        EstimateError error = reporting.estimateError();
        if (!error.equals(EstimateError.USUAL)) {
            lines.add("estimateError: {p10: %s, p50: %s, p90: %s}"
                    .formatted(number(error.p10()), number(error.p50()), number(error.p90())));
        }
        if (!timing.sequencing().assumeFinished()) {
            lines.add("assumeFinished: false");
        }
        WorkCalendar calendar = timing.calendar();
        if (calendar != null) {
            lines.addAll(calendar(calendar));
        }
        return lines;
    }

    private static List<String> calendar(WorkCalendar calendar) {
        List<String> days = calendar.workingDays().stream()
                .map(day -> day.name().substring(0, 3).toLowerCase(Locale.ROOT))
                .toList();
        List<String> lines = new ArrayList<>(
                List.of("calendar:", "  zone: " + text(calendar.zone().getId()), "  workingDays: " + days));
        if (!calendar.holidays().isEmpty()) {
            lines.addAll(wrapped("  holidays: " + calendar.holidays(), "    "));
        }
        if (!calendar.extraDays().isEmpty()) {
            lines.addAll(wrapped("  extraDays: " + calendar.extraDays(), "    "));
        }
        return lines;
    }

    /** The fields that every activity may have, to which a kind adds its own. */
    public static StringJoiner activity(String id, String name, List<String> after) {
        StringJoiner fields = new StringJoiner(", ", "{", "}").add("id: " + text(id));
        if (!name.equals(id)) {
            fields.add("name: " + text(name));
        }
        return after.isEmpty() ? fields : fields.add("after: " + list(after));
    }

    /** Adds what a wait counts from, if that is the start of another activity. */
    public static StringJoiner anchored(StringJoiner fields, Sequencing.@Nullable Anchor anchor) {
        return anchor == null ? fields : fields.add(anchor.field() + ": " + text(anchor.activity()));
    }

    /** The id and the links of an activity of a generated network, in which activity 0 is called a1. */
    public static StringJoiner generated(int activity, int[][] network) {
        return activity(
                "a" + (activity + 1),
                "a" + (activity + 1),
                Arrays.stream(network[activity])
                        .mapToObj(before -> "a" + (before + 1))
                        .toList());
    }

    /** A list of texts on one line. */
    public static String list(List<String> texts) {
        return texts.stream().map(YamlText::text).toList().toString();
    }

    /** A remark on lines of its own. Whatever it holds stays a comment. */
    public static List<String> comment(String remark) {
        return wrapped("# " + UNPRINTABLE.matcher(remark).replaceAll(" "), "#   ");
    }

    private static List<String> wrapped(String line, String indent) {
        return WordUtils.wrap(line.replaceFirst("^ +", ""), WIDTH, "\n" + indent, false)
                .indent(0)
                .replaceFirst("^", line.startsWith(" ") ? "  " : "")
                .lines()
                .toList();
    }

    /**
     * A distribution as a number or as weights. The least weight is 1 if all then come out as wholes or halves.
     * Otherwise the weights are percentages.
     */
    public static String distribution(Distribution distribution) {
        if (distribution.size() == 1) {
            return number(distribution.max());
        }
        double least = IntStream.range(0, distribution.size())
                .mapToDouble(distribution::chance)
                .min()
                .orElseThrow();
        boolean whole = IntStream.range(0, distribution.size())
                .allMatch(i -> Math.abs(Math.IEEEremainder(distribution.chance(i) / least, 0.5)) < 1e-9);
        return IntStream.range(0, distribution.size())
                .mapToObj(i -> number(distribution.value(i)) + ": "
                        + (whole ? number(distribution.chance(i) / least) : number(100 * distribution.chance(i))))
                .collect(Collectors.joining(", ", "{", "}"));
    }

    /** A number without the digits that are only rounding. */
    public static String number(double value) {
        return number(value, 12);
    }

    /** A number to so many significant digits. */
    public static String number(double value, int digits) {
        return new BigDecimal(value, new MathContext(digits))
                .stripTrailingZeros()
                .toPlainString();
    }

    /** A text as YAML: bare where that is safe, and else as a JSON string with unprintable characters escaped. */
    public static String text(String text) {
        if (PLAIN.matcher(text).matches()) {
            return text;
        }
        return UNPRINTABLE
                .matcher(Json.text(text))
                .replaceAll(
                        found -> String.format("\\\\u%04x", (int) found.group().charAt(0)));
    }
}
