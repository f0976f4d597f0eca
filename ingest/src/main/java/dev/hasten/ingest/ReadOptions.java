package dev.hasten.ingest;

import dev.hasten.ingest.mapping.Mapping;
import dev.hasten.solver.Timing;
import dev.hasten.solver.WorkCalendar;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is needed to read a file, and may not be in the file itself.
 *
 * @param zone of times that have none; null to refuse them
 * @param encoding of text; null to tell it from the bytes
 * @param mapping for what is not in Hasten's own form
 * @param warnings is given a sentence for anything that had to be assumed
 */
public record ReadOptions(
        @Nullable ZoneId zone,
        @Nullable Charset encoding,
        Mapping mapping,
        Dialect dialect,
        Consumer<String> warnings) {
    /** Nothing assumed but the encoding, with warnings sent to the platform's logger. */
    public static final ReadOptions DEFAULTS = new ReadOptions(
            null,
            null,
            Mapping.NONE,
            warning -> System.getLogger("dev.hasten").log(System.Logger.Level.WARNING, warning));

    /** With the dialect told from each file. */
    public ReadOptions(@Nullable ZoneId zone, @Nullable Charset encoding, Mapping mapping, Consumer<String> warnings) {
        this(zone, encoding, mapping, Dialect.UNKNOWN, warnings);
    }

    /** If these options have no zone, takes the zone of the models' calendars, provided that all models share one. */
    public ReadOptions orZoneOf(Stream<Timing> timings) {
        if (zone != null) {
            return this;
        }
        ZoneId common = null;
        for (Iterator<Timing> all = timings.iterator(); all.hasNext(); ) {
            WorkCalendar calendar = all.next().calendar();
            if (calendar == null || (common != null && !common.equals(calendar.zone()))) {
                return this;
            }
            common = calendar.zone();
        }
        return new ReadOptions(common, encoding, mapping, dialect, warnings);
    }

    /** The same without warnings, for a second reading. */
    public ReadOptions quiet() {
        return new ReadOptions(zone, encoding, mapping, dialect, warning -> {});
    }
}
