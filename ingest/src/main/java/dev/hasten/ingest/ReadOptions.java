package dev.hasten.ingest;

import dev.hasten.ingest.mapping.Mapping;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a file may leave unsaid.
 *
 * @param zone of times that have none; null to refuse them
 * @param encoding of text; null to tell it from the bytes
 * @param mapping for what is not in Hasten's own form
 * @param warnings hears of anything assumed
 */
public record ReadOptions(
        @Nullable ZoneId zone, @Nullable Charset encoding, Mapping mapping, Consumer<String> warnings) {
    /** Nothing assumed but the encoding, with warnings sent to the platform's logger. */
    public static final ReadOptions DEFAULTS = new ReadOptions(
            null,
            null,
            Mapping.NONE,
            warning -> System.getLogger("dev.hasten").log(System.Logger.Level.WARNING, warning));
}
