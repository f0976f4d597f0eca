package dev.hasten.ingest.export;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.table.LocalFormats;
import dev.hasten.ingest.text.Source;
import dev.hasten.schemas.Spelling;
import java.io.IOException;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Guesses the parts of an export's layout that the user has not named, from its headers and its first rows. */
public final class LayoutGuess {
    private static final String IDS = "id\\b|no\\b|nr\\b|number|order|case|booking|shipment|trip|key|ref|#";
    private static final String ACTIVITIES = "activity|task|step|event|operation|milestone|status";
    private static final String PROMISES =
            "due|promis|estimat|schedul|plan|deadline|eta\\b|expect|commit|request|target|need|required";
    private static final String OPENINGS = "purchas|po\\b|creat|book|open|placed|order date|ordered";
    private static final String ENDINGS = "deliver|arriv|eta\\b|receiv|end|finish|complet";

    /** Headers of columns that are filled in only after the outcome is known. A forecast must not use them. */
    private static final String HINDSIGHT = "status|variant|delay|late|on ?time|actual|outcome|result"
            + "|review|rating|duration|elapsed|days|curr|lead ?time";

    private static final int MOST_LABELS = 24;

    private final ExportSample sample;
    private final Told told;
    private final List<Column> dates;
    private final Column order;

    private LayoutGuess(ExportSample sample, Told told) {
        this.sample = sample;
        this.told = told;
        dates = sample.columns.stream().filter(Column::hasDates).toList();
        order = told.order() != null ? sample.named(told.order(), "--order") : guessOrder();
    }

    /** The layout of an export, for a model of some name. */
    public static ExportLayout of(Source source, String name, ReadOptions options, Told told, String model)
            throws IOException {
        LayoutGuess guess = new LayoutGuess(ExportSample.read(source, name, options, told.columns()), told);
        ZoneId zone = requireNonNullElse(options.zone(), ZoneId.of("UTC"));
        Column activity = guess.activity();
        return activity == null ? guess.table(model, zone) : guess.log(model, zone, activity, source, options);
    }

    private Column guessOrder() {
        List<Column> full = sample.columns.stream()
                .filter(column -> !column.hasDates() && column.filled() > 0.9 * sample.rows)
                .toList();
        return full.stream()
                .filter(column -> column.name().matches("(?i)(case|trace)([ _:]?(id|concept:name))?"))
                .findFirst()
                .or(() -> full.stream()
                        .filter(column -> column.says(IDS) && column.distinct() > 0.01 * sample.rows)
                        .max(Comparator.comparingLong(Column::distinct)))
                .or(() -> full.stream()
                        .filter(column -> column.distinct() > 0.9 * sample.rows)
                        .findFirst())
                .orElseThrow(() -> sample.cannotTell("the order's id", "--order"));
    }

    /**
     * The column that names a log's activities, or null if the export is a table. In a log an order has several rows,
     * which differ in their activity and in at most two dates.
     */
    private @Nullable Column activity() {
        if (told.activity() != null) {
            return sample.named(told.activity(), "--activity");
        }
        boolean isLog = sample.rows >= 1.5 * (double) order.distinct()
                && dates.stream().filter(column -> !isConstant(column)).count() <= 2;
        return sample.columns.stream()
                .filter(column -> isLog && column.says(ACTIVITIES) && !column.hasDates() && !isConstant(column))
                .min(Comparator.comparing(column -> !column.says("activity")))
                .orElse(null);
    }

    /** Whether a column nearly always has the same value in all the rows of one order. */
    private boolean isConstant(Column column) {
        long pairs = IntStream.range(0, sample.rows)
                .filter(row -> !column.cells().get(row).isEmpty())
                .mapToObj(row -> List.of(order.cells().get(row), column.cells().get(row)))
                .distinct()
                .count();
        return (double) pairs <= 1.05 * (double) order.distinct();
    }

    private @Nullable Column due(List<Column> among) {
        if (told.due() != null) {
            return sample.dated(told.due(), "--due");
        }
        return among.stream()
                .filter(column -> column.says(PROMISES) && !column.says("actual"))
                .min(Comparator.<Column, Boolean>comparing(column -> !column.says(ENDINGS + "|due"))
                        .thenComparingLong(column -> -column.dates()))
                .orElse(null);
    }

    private ExportLayout table(String model, ZoneId zone) {
        Column due = due(dates);
        List<Column> actual = dates.stream()
                .filter(column -> !column.equals(due)
                        && (!column.says(PROMISES) || column.says("actual"))
                        && !column.says("updat|modif|export|ping"))
                .toList();
        Column opened = told.opened() != null ? sample.dated(told.opened(), "--opened") : guessOpened(actual);
        List<Column> steps = told.milestones() != null
                ? told.milestones().stream()
                        .map(header -> sample.dated(header, "--milestones"))
                        .toList()
                : guessSteps(
                        actual.stream().filter(column -> !column.equals(opened)).toList(), opened, due);
        List<Column> labels = labels();
        return new ExportLayout(
                model,
                order.name(),
                opened.name(),
                due == null ? null : due.name(),
                null,
                null,
                ExportLayout.steps(
                        steps.stream().map(column -> List.of(column.name())).toList()),
                names(labels),
                amounts(labels),
                cancelled(),
                zone,
                Dialect.UNKNOWN);
    }

    /** The column that usually has the earliest date. Columns whose headers suggest an opening are preferred. */
    private Column guessOpened(List<Column> actual) {
        List<Column> named =
                actual.stream().filter(column -> column.says(OPENINGS)).toList();
        List<Column> among = named.isEmpty() ? actual : named;
        return among.stream()
                .max(Comparator.comparingDouble(column -> among.stream()
                        .mapToDouble(other -> other.shareAfter(column))
                        .sum()))
                .orElseThrow(() -> sample.cannotTell("the date of the opening", "--opened"));
    }

    /** The end is the date that lies nearest to the due date, or without one the latest. The steps lie before it. */
    private List<Column> guessSteps(List<Column> actual, Column opened, @Nullable Column due) {
        List<Column> later = actual.stream()
                .filter(column -> column.shareAfter(opened) >= 0.8)
                .sorted(Comparator.comparingDouble(column -> median(column.after(opened))))
                .toList();
        List<Column> named = later.stream()
                .filter(column -> column.says(ENDINGS) && !column.says("record|enter|invoic"))
                .toList();
        List<Column> candidates = named.isEmpty() ? later : named;
        Column end = candidates.stream()
                .min(Comparator.comparingDouble(
                        column -> due == null ? -median(column.after(opened)) : distance(column, due)))
                .orElseThrow(() -> sample.cannotTell("the date on which an order ended", "--milestones"));
        Stream<Column> before = later.stream()
                .filter(column -> 2 * column.dates() >= end.dates()
                        && end.shareAfter(column) >= 0.8
                        && median(end.after(column)) > 0
                        && median(column.after(opened)) > 0);
        return Stream.concat(before, Stream.of(end)).toList();
    }

    /** How far apart two columns' dates usually are. The square root keeps a few wild dates from deciding. */
    private static double distance(Column one, Column other) {
        return Arrays.stream(one.after(other))
                .map(gap -> Math.sqrt(Math.abs(gap)))
                .average()
                .orElse(Double.MAX_VALUE);
    }

    private static double median(double[] sorted) {
        return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    }

    private ExportLayout log(String model, ZoneId zone, Column activity, Source source, ReadOptions options)
            throws IOException {
        List<Column> varying = dates.stream()
                .filter(column -> !isConstant(column) && !column.says(PROMISES))
                .toList();
        Column time = told.time() != null
                ? sample.dated(told.time(), "--time")
                : varying.stream()
                        .min(Comparator.comparing(column -> column.says("start|begin")))
                        .orElseThrow(() -> sample.cannotTell("the time of an activity", "--time"));
        Column start = told.opened() != null
                ? sample.dated(told.opened(), "--opened")
                : varying.stream()
                        .filter(column -> !column.equals(time) && column.says("start|begin"))
                        .findFirst()
                        .orElse(null);
        Column due = due(dates.stream().filter(this::isConstant).toList());
        LogSteps steps = readSteps(source, options, zone, activity, time);
        List<Column> labels = labels();
        return new ExportLayout(
                model,
                order.name(),
                start == null ? null : start.name(),
                due == null ? null : due.name(),
                activity.name(),
                time.name(),
                ExportLayout.steps(activities(steps)),
                names(labels),
                amounts(labels),
                cancelled(),
                zone,
                Dialect.UNKNOWN);
    }

    /** Reads the whole log, since the sample may end before its orders do. */
    private LogSteps readSteps(Source source, ReadOptions options, ZoneId zone, Column activity, Column time)
            throws IOException {
        LocalFormats survey = new LocalFormats(options.dialect(), null);
        time.cells().forEach(survey::time);
        Cells cells = new Cells(new LocalFormats(survey.habits(), null), Dialect.UNKNOWN, zone);
        String orderKey = ExportRows.key(order.name());
        String activityKey = ExportRows.key(activity.name());
        String timeKey = ExportRows.key(time.name());
        LogSteps steps = new LogSteps();
        ExportRows.read(source, sample.name, options.quiet(), List.of(order.name(), activity.name()), row -> {
            String orderName = row.fields().get(orderKey);
            String activityName = row.fields().get(activityKey);
            long at = cells.time(row.fields().get(timeKey), false);
            if (orderName != null && activityName != null && at != Cells.NONE) {
                steps.add(orderName, activityName, at);
            }
        });
        return steps;
    }

    private List<List<String>> activities(LogSteps steps) {
        List<String> known = steps.activities();
        if (known.isEmpty()) {
            throw sample.cannotTell("the time of an activity", "--time");
        }
        List<String> given = told.milestones();
        if (given == null) {
            return steps.steps();
        }
        for (String activity : given) {
            if (known.stream().noneMatch(other -> ExportRows.key(other).equals(ExportRows.key(activity)))) {
                throw new BadFileException(
                        sample.name,
                        "--milestones names " + Spelling.quote(activity) + ", which is not an activity of the log."
                                + Spelling.suggest(activity, known));
            }
        }
        return given.stream().map(List::of).toList();
    }

    /** Columns that may tell orders apart, and are known at the opening. Categories come before amounts. */
    private List<Column> labels() {
        if (told.labels() != null) {
            return told.labels().stream()
                    .filter(header -> !header.isBlank())
                    .map(header -> sample.named(header, "--labels"))
                    .toList();
        }
        return sample.columns.stream()
                .filter(column -> !column.equals(order)
                        && column.dates() == 0
                        && !column.says(HINDSIGHT)
                        && column.distinct() > 1
                        && 2 * column.filled() > sample.rows)
                .filter(column ->
                        (column.hasAmounts() && !column.says(IDS)) || 4 * column.distinct() <= order.distinct())
                .filter(this::isConstant)
                .sorted(Comparator.comparing(Column::hasAmounts))
                .limit(MOST_LABELS)
                .toList();
    }

    private static List<String> names(List<Column> columns) {
        return columns.stream().map(Column::name).toList();
    }

    private static List<String> amounts(List<Column> labels) {
        return names(labels.stream()
                .filter(column -> column.hasAmounts() && !column.says("id\\b|code|zip|no\\b|nr\\b|number|prefix"))
                .toList());
    }

    private Map<String, List<String>> cancelled() {
        for (Column column : sample.columns) {
            List<String> values = column.cells().stream()
                    .filter(cell -> column.distinct() < 100
                            && cell.matches("(?i)(order )?(cancell?ed|void(ed)?|withdrawn|storniert)"))
                    .distinct()
                    .toList();
            if (!values.isEmpty()) {
                return Map.of(column.name(), values);
            }
        }
        return Map.of();
    }
}
