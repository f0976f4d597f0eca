package dev.hasten.ingest.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes lines of CSV in which no cell is run as a formula when a spreadsheet opens them. */
public final class Spreadsheet {
    private static final Pattern FORMULA = Pattern.compile("'*\\s*[=+@\\-\\t\\r＝＋－＠]");

    private Spreadsheet() {}

    /**
     * One row, without its line break. Null is an empty cell, and text that looks like a formula gets a leading quote.
     */
    public static String row(List<? extends @Nullable Object> cells) {
        StringWriter line = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(new QuoteStrategy() {
                    @Override
                    public boolean quoteValue(int lineNumber, int field, String value) {
                        // Where the list separator is a semicolon, an unquoted one would start a cell of its own.
                        return value.contains(";") || value.contains("\t");
                    }
                })
                .build(line)) {
            csv.writeRecord(cells.stream().map(Spreadsheet::cell).toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return line.toString().substring(0, line.getBuffer().length() - 1);
    }

    private static String cell(@Nullable Object value) {
        if (value instanceof Double number) {
            return Double.isFinite(number)
                    ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                    : "";
        }
        String text = Objects.toString(value, "");
        return !(value instanceof Number) && FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    }

    /** A cell's text without the leading quote that {@link #row} puts before a formula. */
    static String unguarded(String cell) {
        return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt() ? cell.substring(1) : cell;
    }
}
