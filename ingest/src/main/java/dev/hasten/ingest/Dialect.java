package dev.hasten.ingest;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The habits of whoever saved a file. Null leaves one to be told from the rest of the file.
 *
 * @param dayFirst whether 02/03/2026 is in March
 * @param decimalComma whether 1,200 is a little over one
 * @param columns a field, to the header under which the file has it
 * @param endOfDay whether a due date or an estimated end without a time of day holds all that day
 */
public record Dialect(
        @Nullable Boolean dayFirst, @Nullable Boolean decimalComma, Map<String, String> columns, boolean endOfDay) {
    public static final Dialect UNKNOWN = new Dialect(null, null, Map.of());

    /** One in which a date alone means the start of its day. */
    public Dialect(@Nullable Boolean dayFirst, @Nullable Boolean decimalComma, Map<String, String> columns) {
        this(dayFirst, decimalComma, columns, false);
    }
}
