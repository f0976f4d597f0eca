package dev.hasten.ingest.export;

import dev.hasten.ingest.table.Table;
import dev.hasten.solver.OrderTraits;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A column of the first rows of an export.
 *
 * @param cells by row; empty where it has nothing
 * @param times by row, as {@link Cells#time} reads them
 */
@SuppressWarnings("ArrayRecordComponent") // Columns are told apart by their names alone.
record Column(String name, List<String> cells, long[] times, long filled, long distinct, long dates, long numbers) {
    /**
     * A column counts as one of dates if at least this share of its filled cells are dates. The share is low because
     * exports often have words such as "pending" in the other cells.
     */
    private static final double DATED = 0.2;

    private static final Pattern DIGITS = Pattern.compile("\\d+([.,]\\d+)?");

    static Column of(String name, List<Table.Row> rows, Cells reader) {
        String key = ExportRows.key(name);
        List<String> cells = rows.stream()
                .map(row -> row.fields().get(key))
                .map(cell -> cell == null || (Cells.isBlank(cell) && !cell.equals("0")) ? "" : cell)
                .toList();
        // A number may be a time since 1970 or a spreadsheet's day, but is an id or an amount unless its header says
        // otherwise.
        boolean headerSaysTime =
                name.matches("(?i).*(time|date|_at|stamp).*|(due|promised|ordered|shipped|delivered|received)( on)?");
        Map<String, Long> timeOf = new HashMap<>();
        long[] times = cells.stream()
                .mapToLong(cell -> timeOf.computeIfAbsent(
                        cell,
                        first -> !headerSaysTime && DIGITS.matcher(cell).matches()
                                ? Cells.NONE
                                : reader.time(cell, false)))
                .toArray();
        Map<String, Long> counts = cells.stream()
                .filter(cell -> !cell.isEmpty())
                .collect(Collectors.groupingBy(cell -> cell, Collectors.counting()));
        char separator = rows.get(0).separator();
        long numbers = counts.entrySet().stream()
                .filter(cell -> !Double.isNaN(OrderTraits.amount(reader.number(cell.getKey(), separator))))
                .mapToLong(Map.Entry::getValue)
                .sum();
        return new Column(
                name,
                cells,
                times,
                counts.values().stream().mapToLong(count -> count).sum(),
                counts.size(),
                Arrays.stream(times).filter(time -> time != Cells.NONE).count(),
                numbers);
    }

    boolean hasDates() {
        return dates > 0 && (double) dates >= DATED * (double) filled;
    }

    boolean hasAmounts() {
        return 2 * numbers > filled && !hasDates();
    }

    /** Whether a word of the header starts with one of the pattern's words. {@code dueDate} counts as two words. */
    boolean says(String words) {
        String spaced = name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ").replace('_', ' ');
        return Pattern.compile("(?i)(?<!\\p{L})(" + words + ")").matcher(spaced).find();
    }

    /** The milliseconds from another column's time to its own, sorted, for the rows that have both. */
    double[] after(Column other) {
        return IntStream.range(0, times.length)
                .filter(row -> times[row] != Cells.NONE && other.times[row] != Cells.NONE)
                .mapToDouble(row -> (double) (times[row] - other.times[row]))
                .sorted()
                .toArray();
    }

    /** Of the rows that have both times, the share in which this column's is no earlier; 0 if there are none. */
    double shareAfter(Column other) {
        return Arrays.stream(after(other))
                .map(gap -> gap >= 0 ? 1 : 0)
                .average()
                .orElse(0);
    }
}
