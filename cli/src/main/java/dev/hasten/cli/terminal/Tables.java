package dev.hasten.cli.terminal;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;

/** Prints aligned columns. A heading that starts with {@code >} has its column set to the right. */
public final class Tables {
    private Tables() {}

    /** A column, with how to word its cell for one row. */
    record Column<T>(String heading, Function<T, String> cell) {}

    /** Prints a row for each item. A column whose cells are all empty is left out. */
    static <T> void printFilled(Terminal terminal, List<Column<T>> columns, List<T> items) {
        List<Column<T>> filled = columns.stream()
                .filter(column -> items.stream().map(column.cell()).anyMatch(cell -> !cell.isEmpty()))
                .toList();
        if (!filled.isEmpty()) {
            print(
                    terminal,
                    filled.stream().map(Column::heading).toList(),
                    items.stream()
                            .map(item -> filled.stream()
                                    .map(column -> column.cell().apply(item))
                                    .toList()));
        }
    }

    /** Prints the headings and the rows. */
    public static void print(Terminal terminal, List<String> headings, Stream<List<String>> body) {
        List<String> titles =
                headings.stream().map(heading -> heading.replaceFirst("^>", "")).toList();
        List<List<String>> rows = Stream.concat(Stream.of(titles), body).toList();
        int[] widths = new int[headings.size()];
        Arrays.setAll(
                widths,
                column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0));
        for (List<String> row : rows) {
            StringJoiner line = new StringJoiner("  ");
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - row.get(column).length());
                line.add(headings.get(column).startsWith(">") ? padding + row.get(column) : row.get(column) + padding);
            }
            terminal.line(line.toString().stripTrailing());
        }
    }
}
