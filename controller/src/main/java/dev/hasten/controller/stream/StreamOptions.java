package dev.hasten.controller.stream;

import dev.hasten.controller.engine.Settings;
import dev.hasten.schemas.Wire;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/**
 * How a live controller runs.
 *
 * @param stateFolder holds its local copy of the orders, which can always be rebuilt from Kafka
 * @param skipLost whether to go on past records that Kafka deleted before they were read
 */
public record StreamOptions(
        Settings settings, Wire wire, Path stateFolder, int threads, boolean skipLost, Consumer<String> warnings) {
    /** Options under which lost records are not skipped, and warnings go to the log. */
    public StreamOptions(Settings settings, Wire wire, Path stateFolder, int threads) {
        this(settings, wire, stateFolder, threads, false, LoggerFactory.getLogger(Controller.class)::warn);
    }

    /** A copy with another form of messages. */
    public StreamOptions with(Wire other) {
        return new StreamOptions(settings, other, stateFolder, threads, skipLost, warnings);
    }
}
