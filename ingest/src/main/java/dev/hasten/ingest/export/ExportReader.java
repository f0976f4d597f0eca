package dev.hasten.ingest.export;

import static java.util.Objects.requireNonNullElse;

import dev.hasten.ingest.BadFileException;
import dev.hasten.ingest.Dialect;
import dev.hasten.ingest.ReadOptions;
import dev.hasten.ingest.table.LocalFormats;
import dev.hasten.ingest.table.Table;
import dev.hasten.ingest.text.Source;
import dev.hasten.schemas.BadEventException;
import dev.hasten.schemas.EventSink;
import dev.hasten.schemas.Rejection;
import dev.hasten.schemas.Spelling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the rows of exports into orders.
 *
 * <p>In a table, an order with several lines reaches a step once all its lines have. In a log, a step ends the first
 * time that it is done. The final step is the exception: it ends the order the last time that it is done.
 */
public final class ExportReader {
    static final int MOST_STEPS = 60;

    private static final int MOST_SHARED_VALUES = 200_000;

    private final ExportLayout layout;
    private final EventSink faults;
    private final Map<String, ExportedOrder> orders = new LinkedHashMap<>();
    private final Map<String, String> keys = new HashMap<>();
    /** One copy of each label's text, which all orders share to save memory. */
    private final Map<String, String> values = new HashMap<>();

    private final Map<String, Integer> stepOfActivity = new HashMap<>();
    private Dialect habits = Dialect.UNKNOWN;
    private LongConsumer progress = rows -> {};
    private long rows;

    /** A reader that reports every row that it cannot use to {@code faults}. */
    public ExportReader(ExportLayout layout, EventSink faults) {
        if (layout.steps().size() > MOST_STEPS) {
            throw new BadFileException(
                    "steps",
                    "There are " + layout.steps().size() + ", and the limit is " + MOST_STEPS + ". Leave some out.");
        }
        this.layout = layout;
        this.faults = faults;
        for (int step = 0; step < layout.steps().size(); step++) {
            for (String activity : layout.steps().get(step).sources()) {
                stepOfActivity.put(ExportRows.key(activity), step);
            }
        }
    }

    /** Sets what is told the number of rows so far, after every 10,000. */
    public void onProgress(LongConsumer action) {
        progress = action;
    }

    /** Reads one file. */
    public void read(Source source, String name, ReadOptions options) throws IOException {
        ZoneId zone = requireNonNullElse(options.zone(), layout.zone());
        LocalFormats formats = new LocalFormats(options.dialect(), survey -> {
            try {
                new ExportReader(layout, EventSink.of((event, origin) -> {}, rejection -> {}))
                        .read(source, name, options.quiet(), new Cells(survey, layout.habits(), zone));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        read(source, name, options, new Cells(formats, layout.habits(), zone));
        habits = formats.habits();
    }

    private void read(Source source, String name, ReadOptions options, Cells cells) throws IOException {
        long before = rows;
        ExportRows.read(source, name, options, layout.required(), row -> {
            if (rows++ == before) {
                warnOfMissingLabels(row, options);
            }
            try {
                take(row, cells);
            } catch (IllegalArgumentException e) {
                throw new BadFileException(row.origin().place(), String.valueOf(e.getMessage()));
            }
            if (rows % 10_000 == 0) {
                progress.accept(rows);
            }
        });
    }

    private void warnOfMissingLabels(Table.Row row, ReadOptions options) {
        List<String> header = row.header().stream().map(ExportRows::key).toList();
        layout.labels().stream()
                .filter(label -> !header.contains(ExportRows.key(label)))
                .forEach(label -> options.warnings()
                        .accept(row.origin().place() + ": there is no column " + Spelling.quote(label)
                                + ", so forecasts do without that label." + Spelling.suggest(label, row.header())));
    }

    private @Nullable String cell(Table.Row row, @Nullable String column) {
        return column == null ? null : row.fields().get(keys.computeIfAbsent(column, ExportRows::key));
    }

    private void take(Table.Row row, Cells cells) {
        if (row.fault() != null) {
            faults.reject(Rejection.of(Rejection.Code.UNREADABLE, row.fault(), row.origin(), null));
            return;
        }
        String name = cell(row, layout.order());
        long opened = cells.time(cell(row, layout.opened()), false);
        long time = cells.time(cell(row, layout.time()), false);
        if (name == null) {
            faults.ignore(row.origin(), Spelling.quote(layout.order()) + " is empty");
            return;
        }
        if (opened == Cells.NONE && time == Cells.NONE) {
            String column = requireNonNullElse(layout.time(), String.valueOf(layout.opened()));
            faults.ignore(row.origin(), Spelling.quote(column) + " has no date");
            return;
        }
        long[] ends = layout.activity() == null ? ends(row, cells, opened) : new long[0];
        if (ends == null) {
            return;
        }
        ExportedOrder order = orders.computeIfAbsent(name, first -> new ExportedOrder(name, row.origin(), layout));
        order.opened = earliest(order.opened, earliest(opened, time));
        order.latest = Math.max(order.latest, Math.max(opened, time));
        order.due = Math.max(order.due, cells.time(cell(row, layout.due()), true));
        takeLabels(row, cells, order);
        if (layout.activity() == null) {
            takeLine(row, ends, order);
        } else {
            takeActivity(row, time, order);
        }
        order.rows++;
    }

    private static long earliest(long one, long other) {
        return one == Cells.NONE || other == Cells.NONE ? Math.max(one, other) : Math.min(one, other);
    }

    /** The ends of a line's steps; null if the line cannot be used. */
    private long @Nullable [] ends(Table.Row row, Cells cells, long opened) {
        long[] ends = layout.steps().stream()
                .mapToLong(step -> cells.time(cell(row, step.sources().get(0)), false))
                .toArray();
        String last = layout.steps().get(ends.length - 1).sources().get(0);
        long ended = ends[ends.length - 1];
        boolean stillOpen = ended == Cells.NONE && Cells.isBlank(cell(row, last));
        boolean endsAfterOpening = ended != Cells.NONE && cells.time(cell(row, last), true) >= opened;
        if (stillOpen || endsAfterOpening) {
            return ends;
        }
        faults.ignore(
                row.origin(),
                Spelling.quote(last)
                        + (ended == Cells.NONE ? " has something that is no date" : " is before the opening"));
        return null;
    }

    private void takeLabels(Table.Row row, Cells cells, ExportedOrder order) {
        for (int i = 0; i < order.labels.length; i++) {
            String label = layout.labels().get(i);
            String cell = order.labels[i] == null ? cell(row, label) : null;
            if (cell != null) {
                String value = layout.amounts().contains(label) ? cells.number(cell, row.separator()) : cell;
                order.labels[i] = values.size() < MOST_SHARED_VALUES
                        ? values.computeIfAbsent(value, first -> first)
                        : values.getOrDefault(value, value);
            }
        }
    }

    private boolean isCancelled(Table.Row row) {
        return layout.cancelled().entrySet().stream()
                .anyMatch(column -> column.getValue().stream()
                        .anyMatch(value -> value.equalsIgnoreCase(cell(row, column.getKey()))));
    }

    /** Adds a line of a table to its order. The order does not wait for a line that is cancelled. */
    private void takeLine(Table.Row row, long[] ends, ExportedOrder order) {
        boolean cancelled = isCancelled(row);
        order.cancelled &= cancelled;
        for (int step = 0; step < ends.length; step++) {
            order.ends[step] = Math.max(order.ends[step], ends[step]);
            order.latest = Math.max(order.latest, ends[step]);
            if (ends[step] == Cells.NONE && !cancelled) {
                order.unreached |= 1L << step;
            }
        }
    }

    private void takeActivity(Table.Row row, long time, ExportedOrder order) {
        order.cancelled = (order.rows > 0 && order.cancelled) || isCancelled(row);
        String activity = cell(row, layout.activity());
        Integer step = activity == null ? null : stepOfActivity.get(keys.computeIfAbsent(activity, ExportRows::key));
        if (step != null) {
            order.ends[step] =
                    step == order.ends.length - 1 ? Math.max(order.ends[step], time) : earliest(order.ends[step], time);
        }
    }

    /** The orders of all files so far. */
    public Collection<ExportedOrder> orders() {
        return orders.values();
    }

    /** Hands the events of all those orders to a sink. */
    public void send(EventSink sink) {
        for (ExportedOrder order : orders.values()) {
            try {
                order.events().forEach(event -> sink.accept(event, order.origin));
            } catch (BadEventException e) {
                sink.reject(Rejection.of(e.code(), String.valueOf(e.getMessage()), order.origin, null));
            }
        }
    }

    public long rows() {
        return rows;
    }

    /** What the last file showed of its order of day and month, and of its decimal mark. */
    public Dialect habits() {
        return habits;
    }
}
