package dev.hasten.ingest;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a file writes its dates, numbers and headers. Where a component is null, the file's other values decide.
 *
 * @param dayFirst whether 02/03/2026 is in March
 * @param decimalComma whether 1,200 is a little over one
 * @param columns for each field that the file names differently, the header that it uses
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
